"""CVXPY's problem data as a ConicProblem, and its options as the solver's."""

import math
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np
import scipy.sparse as sp
from cvxpy import settings

from ._messages import Message

_OPTION_NAMES = {
    "tolerance": "tolerance",
    "time_limit": "timeLimit",
    "max_iters": "maxIterations",
    "max_iter": "maxIterations",
}
_FOR_CVXPY = {"use_quad_obj"}
"""Options that CVXPY reads itself and still passes on."""


def conic_options(given: Mapping[str, object]) -> Message:
    options: Message = {}
    for name, value in given.items():
        if name in _FOR_CVXPY:
            continue
        if name not in _OPTION_NAMES:
            raise TypeError(f"sdproj has no option {name!r}. It has tolerance, time_limit and max_iters.")
        if value is None or (name == "time_limit" and value == math.inf):
            continue
        whole = _OPTION_NAMES[name] == "maxIterations"
        if not (isinstance(value, Integral if whole else Real) and 0 < float(value) < math.inf):
            raise ValueError(f"{name} must be a positive {'integer' if whole else 'number'}, not {value!r}")
        options[_OPTION_NAMES[name]] = float(value)
    return options


def conic_problem(data: Mapping[str, Any]) -> Message:
    dims, q = data[settings.DIMS], data[settings.C]
    rows, b = _without_infinities(data[settings.A], data[settings.B], dims)
    cones: list[Message] = [
        {"kind": "zero", "size": int(dims.zero)},
        {"kind": "nonnegative", "size": int(dims.nonneg)},
        *({"kind": "second_order", "size": int(size)} for size in dims.soc),
        *({"kind": "psd", "order": int(order)} for order in dims.psd),
        *({"kind": "exponential"} for _ in range(dims.exp)),
        *({"kind": "power", "alpha": float(alpha)} for alpha in dims.p3d),
    ]
    problem = {
        "q": np.asarray(q, float),
        "A": _columns(rows),
        "b": np.asarray(b, float),
        "cones": [cone for cone in cones if cone.get("size") != 0],
    }
    if (quadratic := data.get(settings.P)) is not None:
        problem["P"] = _columns(sp.triu(quadratic + quadratic.T) / 2)
    return problem


def _without_infinities(rows: Any, b: Any, dims: Any) -> tuple[Any, Any]:
    """CVXPY allows x <= inf. Such a row becomes 0 <= 1, and one that cannot hold becomes 0 <= -1 or 0 = 1."""
    infinite = np.isinf(b)
    if not infinite.any():
        return rows, b
    if infinite[dims.zero + dims.nonneg :].any():
        raise ValueError(
            "Problem data contains Inf inside a cone. Only a linear constraint's bound may be infinite."
        )
    return sp.diags_array(1.0 - infinite) @ rows, np.where(infinite, np.sign(b), b)


def _columns(matrix: Any) -> Message:
    columns = sp.csc_array(matrix, dtype=float, copy=True)
    columns.sum_duplicates()
    columns.eliminate_zeros()
    return {"start": columns.indptr, "index": columns.indices, "value": columns.data}
