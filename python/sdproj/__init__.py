"""A conic solver for CVXPY that finds the optimal solution nearest to a point you choose."""

from ._project import Projection, project
from ._solver import Solver

__all__ = ["Projection", "Solver", "project"]
