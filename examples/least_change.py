"""The cheapest transport plan that changes the old one least, in CVXPY."""

import cvxpy as cp
import numpy as np

import sdproj

cost = np.array([[1, 2, 4], [2, 3, 3]])
before = np.array([[10, 20, 0], [10, 0, 20]])
ship = cp.Variable((2, 3), nonneg=True)
supply, demand = cp.sum(ship, axis=1) <= [30, 40], cp.sum(ship, axis=0) == [24, 20, 20]
problem = cp.Problem(cp.Minimize(cp.sum(cp.multiply(cost, ship))), [supply, demand])

print("least cost", problem.solve(solver=sdproj.Solver()))
result = sdproj.project(problem, {ship: before})
print(ship.value.round(6), result)

assert (result.status, result.dimension) == ("optimal", 1)
np.testing.assert_allclose(ship.value, [[11, 19, 0], [13, 1, 20]], atol=1e-7)
