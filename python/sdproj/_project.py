"""The optimal solution of a CVXPY problem that is nearest to a target."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from cvxpy import settings
from cvxpy.error import ParameterError
from cvxpy.expressions.variable import Variable
from cvxpy.problems.problem import Problem
from numpy.typing import ArrayLike

from ._conic import conic_options
from ._distance import Distance
from ._messages import Message
from ._solver import Solver, run


@dataclass(frozen=True)
class Projection:
    """What `project` found. The solution itself is in the problem's variables."""

    status: str
    """CVXPY's name for it. "optimal" means both optimal and nearest."""
    message: str
    """The status in plain words, with its cause where one is known."""
    distance: float | None
    """From the target to the solution, with the weights. None if there is no solution."""
    error_estimate: float | None
    """Of |solution - projection| / (1 + |projection|). None where no estimate could be made."""
    dimension: int | None
    """Of the set of optimal solutions: 0 means that the optimum is unique. None if it is undecided."""
    steps: tuple[str, ...]
    """The methods and fallbacks that ran."""


def project(
    problem: Problem,
    targets: Mapping[Variable, ArrayLike] | None = None,
    *,
    weights: Mapping[Variable, ArrayLike] | None = None,
    verbose: bool = False,
    tolerance: float | None = None,
    time_limit: float | None = None,
    max_iters: int | None = None,
) -> Projection:
    """Sets the problem's variables to the optimal solution nearest to `targets`, as `solve` sets them to any.

    A variable without a target is drawn to zero, so with no targets this is the solution of least norm.
    `weights` multiply the entries' squared distances: the default is 1, and 0 leaves an entry out.
    A target or a weight is a number, or an array of the variable's shape.
    """
    options = conic_options({"tolerance": tolerance, "time_limit": time_limit, "max_iters": max_iters})
    variables = problem.variables()
    distance = Distance(variables, {} if targets is None else targets, {} if weights is None else weights)
    if not variables:
        raise ValueError("the problem has no variables to project")
    for parameter in problem.parameters():
        if parameter.value is None:
            raise ParameterError(f"the parameter {parameter.name()} has no value")
    data, chain, inverse_data = problem.get_problem_data(Solver())
    result = run("project", data, {**options, **distance.on_columns(data, chain), "only": "primal"}, verbose)
    _unpack(problem, result, chain, inverse_data)
    solved = problem.status in settings.SOLUTION_PRESENT
    report = result.get("primal", {}) if solved else {}
    return Projection(
        status=problem.status,
        message=result["message"],
        distance=distance.at(problem.solution.primal_vars) if solved else None,
        error_estimate=report.get("errorEstimate"),
        dimension=report.get("dimension"),
        steps=tuple(result.get("steps", ())),
    )


def _unpack(problem: Problem, result: Message, chain: Any, inverse_data: Any) -> None:
    """Sets the values as `solve` does, but keeps the solver's optimal value.

    CVXPY evaluates the objective again. A projection can lie on the very edge of an atom's domain, where that
    means inverting a singular matrix or taking the root of -1e-17.
    """
    try:
        with np.errstate(invalid="ignore", divide="ignore"):
            problem.unpack_results(result, chain, inverse_data)
    except np.linalg.LinAlgError:
        solution = problem._solution = chain.invert(result, inverse_data)
        problem._status, problem._value = solution.status, solution.opt_val
    if problem.status == settings.OPTIMAL:
        problem._value = problem.solution.opt_val
