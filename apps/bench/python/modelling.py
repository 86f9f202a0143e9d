"""Builds one model of src/modelling-builds.ts in CVXPY, and prints the processor seconds that took."""

import sys
import time
from collections.abc import Callable
from typing import Any

import cvxpy
import numpy as np
import scipy.sparse

# CVXPY's functions have no annotations.
cp: Any = cvxpy
Build = Callable[[], Any]
random = np.random.default_rng(1)


def sparse_lp() -> Build:
    rows, cols = 100_000, 50_000
    k = np.arange(20 * cols)
    place = ((k // 20 * 7919 + k % 20 * 4999) % rows, k // 20)
    A = scipy.sparse.csc_array((random.normal(size=k.size), place), shape=(rows, cols))
    b, c = random.normal(size=rows), random.normal(size=cols)

    def build() -> Any:
        x = cp.Variable(cols, nonneg=True)
        return cp.Problem(cp.Minimize(c @ x), [A @ x <= b])

    return build


def dense_lasso() -> Build:
    A, b = random.normal(size=(1000, 1000)), random.normal(size=1000)

    def build() -> Any:
        x = cp.Variable(1000)
        return cp.Problem(cp.Minimize(cp.sum_squares(A @ x - b) + cp.norm1(x)))

    return build


def transport() -> Build:
    cost = random.normal(size=(577, 577))

    def build() -> Any:
        flow = cp.Variable(cost.shape, nonneg=True)
        limits = [cp.sum(flow, axis=0) >= 1, cp.sum(flow, axis=1) <= 2]
        return cp.Problem(cp.Minimize(cp.sum(cp.multiply(cost, flow))), limits)

    return build


def control() -> Build:
    n, steps = 30, 1000
    A, B = random.normal(size=(n, n)), random.normal(size=(n, 3))

    def build() -> Any:
        x, u = cp.Variable((steps + 1, n)), cp.Variable((steps, 3))
        dynamics = [x[t + 1] == A @ x[t] + B @ u[t] for t in range(steps)]
        return cp.Problem(cp.Minimize(cp.sum_squares(x) + cp.sum_squares(u)), dynamics)

    return build


if __name__ == "__main__":
    builds = {"sparse-lp": sparse_lp, "dense-lasso": dense_lasso, "transport": transport, "control": control}
    build = builds[sys.argv[1]]()
    started = time.process_time()
    build().get_problem_data(cp.CLARABEL)
    print(time.process_time() - started)
