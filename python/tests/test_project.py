import unittest
from typing import Any

import cvxpy as cp
import numpy as np
import scipy.sparse as sp
from numpy.testing import assert_allclose

import sdproj


def feasibility(*constraints: Any) -> cp.Problem:
    return cp.Problem(cp.Minimize(0), list(constraints))


def clipped(matrix: Any) -> Any:
    values, vectors = np.linalg.eigh(matrix)
    return vectors * np.maximum(values, 0) @ vectors.conj().T


class Case(unittest.TestCase):
    def check(self, problem: cp.Problem, x: cp.Variable, target: Any, answer: Any, dimension: int) -> None:
        result = sdproj.project(problem, {x: target})
        self.assertEqual((result.status, problem.status, result.dimension), ("optimal", "optimal", dimension))
        assert_allclose(x.value.toarray() if sp.issparse(x.value) else x.value, answer, atol=1e-7)
        self.assertAlmostEqual(result.distance, np.linalg.norm(np.ravel(np.subtract(answer, target))), 6)
        self.assertLess(result.error_estimate, 1e-6)


class Ties(Case):
    def test_a_linear_program(self) -> None:
        x = cp.Variable(3)
        problem = cp.Problem(cp.Maximize(np.array([2, 2, 1]) @ x), [cp.sum(x) <= 1, x >= 0])
        self.check(problem, x, [0.5, 0.1, 3], [0.7, 0.3, 0], 1)
        self.check(problem, x, [4, 0, 0], [1, 0, 0], 1)
        self.assertAlmostEqual(problem.value, 2, 7)
        self.assertAlmostEqual(problem.constraints[0].dual_value, 2, 6)

    def test_a_unique_optimum(self) -> None:
        x = cp.Variable(2)
        self.check(cp.Problem(cp.Minimize(cp.sum(x)), [cp.norm(x) <= 2**0.5]), x, [5, 0], [-1, -1], 0)

    def test_least_squares_of_least_norm(self) -> None:
        random = np.random.default_rng(1)
        rows, b = random.normal(size=(6, 2)) @ random.normal(size=(2, 5)), random.normal(size=6)
        x = cp.Variable(5)
        self.check(cp.Problem(cp.Minimize(cp.sum_squares(rows @ x - b))), x, 0, np.linalg.pinv(rows) @ b, 3)

    def test_epigraph_variables_add_neither_distance_nor_dimension(self) -> None:
        x = cp.Variable(2)
        self.check(cp.Problem(cp.Minimize(cp.norm1(x)), [x[0] + x[1] == 1]), x, [0.5, 0.1], [0.7, 0.3], 1)
        self.check(feasibility(cp.norm1(x) <= 1), x, [2, 1.5], [0.75, 0.25], 2)

    def test_exponential_and_power_cones(self) -> None:
        x = cp.Variable(2)
        self.check(feasibility(cp.exp(x[0]) <= x[1]), x, [1, 0], [0, 1], 2)
        self.check(feasibility(cp.PowCone3D(x[0], x[1], 1, 0.25)), x, [0.75, 0.25], [1, 1], 2)

    def test_an_optimum_on_the_edge_of_an_atoms_domain(self) -> None:
        x, b = cp.Variable((2, 2), symmetric=True), np.array([2.0, 0.0])
        problem = cp.Problem(cp.Maximize(1 - cp.matrix_frac(b, x)), [cp.trace(x) == 1])
        self.check(problem, x, 0, [[1, 0], [0, 0]], 0)
        self.assertAlmostEqual(problem.value, -3, 7)

    def test_weights_and_variables_without_a_target(self) -> None:
        x, y = cp.Variable(), cp.Variable()
        problem = feasibility(x + y == 1)
        for weights, answer, distance in (({}, 2, 2**0.5), ({y: 3}, 1.5, 3**0.5), ({y: 0}, 3, 0)):
            result = sdproj.project(problem, {x: 3}, weights=weights)
            assert_allclose([x.value, y.value, result.distance], [answer, 1 - answer, distance], atol=1e-7)

    def test_parameters(self) -> None:
        x, total = cp.Variable(2), cp.Parameter()
        problem = feasibility(cp.sum(x) == total)
        with self.assertRaisesRegex(cp.error.ParameterError, "has no value"):
            sdproj.project(problem)
        for total.value in (2.0, 6.0):
            self.check(problem, x, [1, -1], [total.value / 2 + 1, total.value / 2 - 1], 1)

    def test_no_solution(self) -> None:
        x = cp.Variable()
        for constraints, status in (([x >= 1, x <= 0], "infeasible"), ([x <= 0], "unbounded")):
            result = sdproj.project(cp.Problem(cp.Minimize(x), constraints), {x: 1})
            self.assertEqual(
                (result.status, result.distance, result.dimension, x.value), (status, *[None] * 3)
            )


class Attributes(Case):
    def test_a_matrix_keeps_its_rows_and_columns(self) -> None:
        x, target = cp.Variable((2, 3)), np.arange(6).reshape(2, 3)
        self.check(feasibility(cp.sum(x) == 9), x, target, target - 1, 5)

    def test_signs_and_bounds(self) -> None:
        for attributes, answer in (
            ({"nonneg": True}, [3, 0]),
            ({"nonpos": True}, [0, -2]),
            ({"bounds": [-1, 0.5]}, [0.5, -1]),
        ):
            with self.subTest(attributes):
                x = cp.Variable(2, **attributes)
                self.check(feasibility(cp.sum(x) <= 10), x, [3, -2], answer, 2)

    def test_both_copies_of_a_symmetric_entry_count(self) -> None:
        x = cp.Variable((2, 2), symmetric=True)
        self.check(feasibility(x[0, 0] + x[0, 1] == 3), x, 0, [[2, 1], [1, 0]], 2)
        self.check(feasibility(x[0, 0] == 1), x, [[0, 4], [2, 5]], [[1, 3], [3, 5]], 2)

    def test_psd(self) -> None:
        x, target = cp.Variable((3, 3), PSD=True), np.array([[1, 2, 0], [2, 1, 3], [0, 3, -1]])
        self.check(feasibility(cp.trace(x) <= 100), x, target, clipped(target), 6)

    def test_diagonal_and_sparse(self) -> None:
        x = cp.Variable((2, 2), diag=True)
        self.check(feasibility(cp.trace(x) == 3), x, [[1, 7], [0, 4]], [[0, 0], [0, 3]], 1)
        x = cp.Variable((2, 2), sparsity=([0, 1], [1, 1]))
        result = sdproj.project(feasibility(cp.sum(x) == 3), {x: sp.csr_array([[7, 1], [0, 4]])})
        assert_allclose(x.value_sparse.toarray(), [[0, 0], [0, 3]], atol=1e-7)
        self.assertAlmostEqual(result.distance, 51**0.5, 6)

    def test_complex_and_imaginary(self) -> None:
        z = cp.Variable(2, complex=True)
        self.check(feasibility(cp.abs(z) <= 1), z, [3 + 4j, 0.5j], [0.6 + 0.8j, 0.5j], 4)
        z = cp.Variable(imag=True)
        self.check(feasibility(cp.imag(z) <= 5), z, 1 + 2j, 2j, 1)

    def test_hermitian(self) -> None:
        x = cp.Variable((3, 3), hermitian=True)
        target = np.array([[1, 2 + 1j, -1j], [2 - 1j, 1, 3 - 2j], [1j, 3 + 2j, -1]])
        self.check(feasibility(x >> 0), x, target, clipped(target), 9)


class Refusals(unittest.TestCase):
    def test_each_names_its_cause_and_leaves_the_values(self) -> None:
        x = cp.Variable(2, name="x")
        problem = feasibility(x >= 0)
        for arguments, cause in (
            ({"targets": {x: [1, 2, 3]}}, r"target of x has the shape \(3,\)"),
            ({"targets": {x: [1, np.nan]}}, "finite numbers"),
            ({"targets": {x: None}}, "finite numbers"),
            ({"targets": {x: [1j, 0]}}, "the variable is real"),
            ({"targets": {x[0]: 1}}, r"x\[0\] is none"),
            ({"targets": {cp.Variable(name="y"): 1}}, "y has a target, but is no variable of the problem"),
            ({"targets": np.ones(2)}, "must be a dictionary"),
            ({"weights": {x: [1, -1]}}, "not negative"),
            ({"time_limit": 0}, "time_limit must be"),
        ):
            with self.subTest(cause), self.assertRaisesRegex((TypeError, ValueError), cause):
                sdproj.project(problem, **arguments)
        self.assertIsNone(x.value)
