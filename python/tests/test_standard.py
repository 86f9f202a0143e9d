"""CVXPY's own tests of a solver, from the installed package."""

import unittest
from collections.abc import Callable

from cvxpy.tests import solver_test_helpers

import sdproj

FOR_OTHER_SOLVERS = {
    "test_lp_7",  # It imports SDPA's package, and solves nothing unless that was built with GMP.
    "test_lp_bound_attr",  # These two first assert that bounds do not become rows.
    "test_qp_bound_attr",
}


class StandardTests(unittest.TestCase):
    """Every test without integers is added below."""

    def test_the_problems_with_bounds(self) -> None:
        for helper in (solver_test_helpers.lp_bound_attr(), solver_test_helpers.qp_bound_attr()):
            helper.solve(sdproj.Solver())
            helper.verify_objective(4)
            helper.verify_primal_values(4)


def add(name: str, test: Callable[..., object]) -> None:
    def method(_: unittest.TestCase) -> None:
        test(solver=sdproj.Solver())

    setattr(StandardTests, name, method)


for group_name, group in vars(solver_test_helpers).items():
    if group_name.startswith("StandardTest"):
        for name in vars(group):
            if name.startswith("test_") and not name.startswith("test_mi_") and name not in FOR_OTHER_SOLVERS:
                add(f"{name}_{group_name.removeprefix('StandardTest')}", getattr(group, name))


class Discovery(unittest.TestCase):
    def test_every_kind_of_cone_has_tests(self) -> None:
        groups = {name.rpartition("_")[2] for name in vars(StandardTests)}
        self.assertLessEqual({"LPs", "QPs", "SOCPs", "SDPs", "ECPs", "PCPs"}, groups)
