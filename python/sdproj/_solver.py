"""sdproj as a conic solver of CVXPY."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from cvxpy import settings
from cvxpy.constraints.exponential import ExpCone
from cvxpy.constraints.power import PowCone3D
from cvxpy.constraints.psd import SvecPSD
from cvxpy.constraints.second_order import SOC
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from cvxpy.reductions.solvers.utilities import extract_dual_value, get_dual_values
from cvxpy.utilities.psd_utils import TriangleKind

from . import _bridge
from ._conic import conic_options, conic_problem
from ._messages import Message

_STATUSES = {
    "optimal": settings.OPTIMAL,
    "inaccurate": settings.OPTIMAL_INACCURATE,
    "primal_infeasible": settings.INFEASIBLE,
    "dual_infeasible": settings.UNBOUNDED,
    "iteration_limit": settings.USER_LIMIT,
    "time_limit": settings.USER_LIMIT,
}
_MEASURES = {"mu": "mu", "primalInfeasibility": "primal", "dualInfeasibility": "dual", "gap": "gap"}
_CITATION = """@article{lin2007projection,
  author = {A. Lin},
  title = {Projection onto the solution set of semidefinite programs},
  journal = {Advanced Modeling and Optimization},
  volume = {9},
  number = {1},
  year = {2007}
}"""


class Solver(ConicSolver):
    """For any CVXPY problem without integers: `problem.solve(solver=sdproj.Solver())`.

    `solve` then also takes `tolerance`, `time_limit` in seconds and `max_iters`.
    """

    SUPPORTED_CONSTRAINTS: Any = (*ConicSolver.SUPPORTED_CONSTRAINTS, SOC, SvecPSD, ExpCone, PowCone3D)
    # With True, CVXPY 1.9 also guesses bounds for its own variables, and gets those of a hinge loss wrong.
    BOUNDED_VARIABLES = False
    EXP_CONE_ORDER: Any = (0, 1, 2)
    PSD_TRIANGLE_KIND: Any = TriangleKind.UPPER
    PSD_SQRT2_SCALING: Any = True

    def __eq__(self, other: object) -> bool:
        # CVXPY keeps a compiled problem only while the solver stays equal.
        return type(other) is type(self)

    def __hash__(self) -> int:
        return hash(type(self))

    def name(self) -> str:
        return "SDPROJ"

    def import_solver(self) -> None:
        """There is nothing to import. Node starts with the first solve."""

    def supports_quad_obj(self) -> bool:
        return True

    def cite(self, data: object) -> str:
        return _CITATION

    def solve_via_data(
        self,
        data: Mapping[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: Mapping[str, object] | None,
        solver_cache: object = None,
    ) -> Message:
        return run("solve", data, conic_options(solver_opts or {}), verbose)

    def invert(self, solution: Message, inverse_data: Any) -> Solution:
        status = _STATUSES.get(solution["status"])
        if status is None:
            raise SolverError(f"sdproj ended with status {solution['status']}. {solution['message']}")
        statistics = {
            settings.SOLVE_TIME: solution["seconds"],
            settings.NUM_ITERS: solution["iterations"],
            settings.EXTRA_STATS: {key: solution[key] for key in ("status", "message", "timings")},
        }
        if status == settings.UNBOUNDED:
            return failure_solution(status, statistics)
        constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
        duals = get_dual_values(solution["z"], extract_dual_value, constraints)
        if status == settings.INFEASIBLE:
            return failure_solution(status, statistics, duals)
        value = _number(solution["objective"]) + inverse_data[settings.OFFSET]
        return Solution(status, value, {inverse_data[self.VAR_ID]: solution["x"]}, duals, statistics)


def run(action: str, data: Mapping[str, Any], options: Message, verbose: bool) -> Message:
    """The solver's own result for CVXPY's problem data."""
    request = {"action": action, "problem": conic_problem(data), "options": options, "verbose": bool(verbose)}
    if verbose:
        print(f"{'iter':>4}  {'phase':<12}", *(f"{title:>9}" for title in (*_MEASURES.values(), "seconds")))
    result = _bridge.call(request, _print_progress)
    if result["status"] == "dual_infeasible":
        result = _infeasibility(request, result["seconds"]) or result
    if verbose:
        print(f"{result['status']}: {result['message']}")
    return result


def _infeasibility(request: Message, seconds_spent: float) -> Message | None:
    """The proof that no point is feasible, if one is found. A ray alone does not make a problem unbounded."""
    problem, options = request["problem"], request["options"]
    limits = {key: options[key] for key in ("tolerance", "maxIterations") if key in options}
    if "timeLimit" in options:
        limits["timeLimit"] = options["timeLimit"] - seconds_spent
        if limits["timeLimit"] <= 0:
            return None
    costless = {**problem, "q": np.zeros_like(problem["q"])}
    result = _bridge.call(
        {**request, "action": "solve", "problem": costless, "options": limits}, _print_progress
    )
    return result if result["status"] == "primal_infeasible" else None


def _print_progress(progress: Message) -> None:
    measures = (f"{_number(progress[key]):9.2e}" for key in _MEASURES)
    print(
        f"{progress['iteration']:4}  {progress['phase']:<12}",
        *measures,
        f"{progress['seconds']:9.2f}",
        flush=True,
    )


def _number(value: float | None) -> float:
    """JSON has null for a number that is not finite."""
    return float("nan") if value is None else value
