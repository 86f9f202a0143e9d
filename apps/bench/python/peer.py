"""peer.py SOLVER FILE SECONDS REPEATS: times native Clarabel or HiGHS, and prints a line of JSON.

FILE holds a PeerProblem, as src/speed/conic/peer-problem.ts defines it. With SOLVER alone, this only
tries to import it.
"""

import importlib
import json
import math
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse

ENOUGH = 1.0
"""No call is repeated once the calls have taken this many seconds."""


class Outcome(NamedTuple):
    status: str
    objective: float
    iterations: int


Json = dict[str, Any]
Call = Callable[[], Outcome]


def clarabel_call(clarabel: Any, problem: Json, time_limit: float) -> Call:
    def matrix(columns: Json, rows: int) -> Any:
        return scipy.sparse.csc_matrix((columns["value"], columns["index"], columns["start"]), (rows, len(q)))

    makers: dict[str, Callable[[Json], object]] = {
        "zero": lambda cone: clarabel.ZeroConeT(cone["size"]),
        "nonnegative": lambda cone: clarabel.NonnegativeConeT(cone["size"]),
        "second_order": lambda cone: clarabel.SecondOrderConeT(cone["size"]),
        "exponential": lambda _: clarabel.ExponentialConeT(),
        "power": lambda cone: clarabel.PowerConeT(cone["alpha"]),
        "psd": lambda cone: clarabel.PSDTriangleConeT(cone["order"]),
    }
    conic = problem["conic"]
    q, b = np.array(problem["q"], float), np.array(conic["b"], float)
    quadratic, rows = matrix(problem["P"]["upper"], len(q)), matrix(conic["A"], len(b))
    cones = [makers[cone["kind"]](cone) for cone in conic["cones"]]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.max_threads = 1
    settings.time_limit = time_limit
    # The default merge takes minutes on patterns that are solved in under a second without it.
    settings.chordal_decomposition_merge_method = "none"

    def call() -> Outcome:
        result = clarabel.DefaultSolver(quadratic, q, rows, b, cones, settings).solve()
        return Outcome(str(result.status), result.obj_val, result.iterations)

    return call


def highs_call(highspy: Any, problem: Json, time_limit: float) -> Call:
    def fill(matrix: Any, columns: Json) -> None:
        matrix.start_, matrix.index_, matrix.value_ = columns["start"], columns["index"], columns["value"]

    boxed, model = problem["boxed"], highspy.HighsModel()
    lp = model.lp_
    lp.num_col_, lp.num_row_, lp.col_cost_ = len(problem["q"]), len(boxed["rowLower"]), problem["q"]
    lp.col_lower_, lp.col_upper_ = boxed["colLower"], boxed["colUpper"]
    lp.row_lower_, lp.row_upper_ = boxed["rowLower"], boxed["rowUpper"]
    fill(lp.a_matrix_, boxed["A"])
    if problem["P"]["lower"]["value"]:
        model.hessian_.dim_ = lp.num_col_
        fill(model.hessian_, problem["P"]["lower"])

    def call() -> Outcome:
        solver = highspy.Highs()
        for name, value in (("output_flag", False), ("threads", 1), ("time_limit", time_limit)):
            solver.setOptionValue(name, value)
        solver.passModel(model)
        solver.run()
        info = solver.getInfo()
        iterations = max(info.simplex_iteration_count, info.ipm_iteration_count, info.qp_iteration_count)
        status = solver.modelStatusToString(solver.getModelStatus())
        return Outcome(status, info.objective_function_value, iterations)

    return call


def main(solver: str, *arguments: str) -> None:
    name, prepare = {"Clarabel": ("clarabel", clarabel_call), "HiGHS": ("highspy", highs_call)}[solver]
    module = importlib.import_module(name)
    if not arguments:
        return
    file, time_limit, repeats = arguments
    problem = json.loads(Path(file).read_text())
    call = prepare(module, problem, float(time_limit))
    calls: list[float] = []
    while len(calls) <= int(repeats) and sum(calls) < ENOUGH:
        start = time.perf_counter()
        outcome = call()
        calls.append(time.perf_counter() - start)
    objective = problem["sign"] * outcome.objective + problem["constant"]
    known = objective if math.isfinite(objective) else None
    print(json.dumps({**outcome._asdict(), "objective": known, "calls": calls}))


if __name__ == "__main__":
    main(*sys.argv[1:])
