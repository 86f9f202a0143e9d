"""The user's distance, restated on the columns of the problem that CVXPY compiled."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp
from cvxpy import settings
from cvxpy.error import SolverError
from cvxpy.expressions.variable import Variable
from numpy.typing import NDArray

from ._messages import Message


@dataclass(frozen=True)
class _Term:
    variable: Variable
    target: NDArray[Any]
    weight: NDArray[Any]


class Distance:
    """The root of the sum, over all entries of the user's variables, of weight * |entry - target| ** 2."""

    def __init__(
        self, variables: list[Variable], targets: Mapping[Variable, Any], weights: Mapping[Variable, Any]
    ) -> None:
        target_of, weight_of = _by_id("target", targets, variables), _by_id("weight", weights, variables)
        self._terms = [
            _Term(v, target_of.get(v.id, np.zeros(v.shape)), weight_of.get(v.id, np.ones(v.shape)))
            for v in variables
            if v.size > 0
        ]
        for term in self._terms:
            if np.iscomplexobj(term.weight) or (term.weight < 0).any():
                raise ValueError(f"the weight of {term.variable.name()} must be real and not negative")
            if term.variable.is_real() and term.target.imag.any():
                raise ValueError(f"the target of {term.variable.name()} is complex, but the variable is real")

    def at(self, values: Mapping[int, Any]) -> float:
        """`values` are by the variables' ids."""
        squares = (t.weight * abs(_dense(values[t.variable.id]) - t.target) ** 2 for t in self._terms)
        return float(np.sqrt(sum(part.sum() for part in squares)))

    def on_columns(self, data: Mapping[str, Any], chain: Any) -> Message:
        """The target, the weights and the auxiliary marks, as the solver's options.

        Each real or imaginary part of an entry is zero, or one column with a sign. Entries that share a
        column, as those of a symmetric matrix do, add their weights and average their targets.
        """
        count = data[settings.C].size
        labels = _column_labels(data[settings.PARAM_PROB], chain)
        weight, pull, uses = np.zeros((3, count + 1))
        for term in self._terms:
            if term.variable.id not in labels:
                raise SolverError(f"{term.variable.name()} has no effect on the problem, so CVXPY dropped it")
            for part in (np.real, np.imag):
                label = part(_dense(labels[term.variable.id])).reshape(term.variable.shape)
                at = np.rint(abs(label)).astype(int).ravel()
                np.add.at(weight, at, term.weight.ravel())
                np.add.at(pull, at, np.ravel(term.weight * np.sign(label) * part(term.target)))
                np.add.at(uses, at, 1)
        target = np.divide(pull, weight, out=np.zeros_like(pull), where=weight > 0)
        return {"target": {"x": target[1:]}, "weights": {"x": weight[1:]}, "auxiliary": {"x": uses[1:] == 0}}


def _column_labels(compiled: Any, chain: Any) -> dict[int, Any]:
    """By variable, its value if each column held its own number, counted from 1."""
    labels = {
        v.id: (compiled.var_id_to_col[v.id] + 1.0 + np.arange(v.size)).reshape(v.shape, order="F")
        for v in compiled.variables
    }
    for reduction in reversed(chain.reductions):
        labels = reduction.var_forward(labels)
    return labels


def _by_id(role: str, given: Mapping[Variable, Any], variables: list[Variable]) -> dict[int, NDArray[Any]]:
    if not isinstance(given, Mapping):
        raise TypeError(f"the {role}s must be a dictionary from variables to values")
    known, arrays = {variable.id for variable in variables}, {}
    for variable, value in given.items():
        if not isinstance(variable, Variable):
            raise TypeError(f"a {role} belongs to a variable, and {variable} is none")
        if variable.id not in known:
            raise ValueError(f"{variable.name()} has a {role}, but is no variable of the problem")
        array, what = _dense(value), f"the {role} of {variable.name()}"
        if array.dtype.kind not in "biufc" or not np.isfinite(array).all():
            raise ValueError(f"{what} must hold finite numbers")
        if array.shape not in ((), variable.shape):
            raise ValueError(f"{what} has the shape {array.shape}, but must be a number or {variable.shape}")
        arrays[variable.id] = np.broadcast_to(array * 1.0, variable.shape)
    return arrays


def _dense(value: Any) -> NDArray[Any]:
    return np.asarray(value.toarray() if sp.issparse(value) else value)
