import contextlib
import io
import unittest

import cvxpy as cp
import numpy as np
from numpy.testing import assert_allclose

import sdproj


def nearest_in_simplex() -> tuple[cp.Problem, cp.Variable]:
    x = cp.Variable(3)
    return cp.Problem(cp.Minimize(cp.sum_squares(x - [1, 0.5, -1]) + 2), [cp.sum(x) == 1, x >= 0]), x


class Conventions(unittest.TestCase):
    def test_a_quadratic_objective_stays_quadratic(self) -> None:
        problem, x = nearest_in_simplex()
        self.assertAlmostEqual(problem.solve(solver=sdproj.Solver()), 3.125, 6)
        self.assertAlmostEqual(problem.solution.opt_val, 3.125, 6)
        assert_allclose(x.value, [0.75, 0.25, 0], atol=1e-6)
        assert_allclose(problem.constraints[0].dual_value, 0.5, atol=1e-6)
        assert_allclose(problem.constraints[1].dual_value, [0, 0, 2.5], atol=1e-6)
        data = problem.get_problem_data(sdproj.Solver())[0]
        self.assertEqual((data["P"].nnz, data["dims"].soc), (3, []))
        self.assertEqual(problem.solver_stats.solver_name, "SDPROJ")
        self.assertGreater(problem.solver_stats.num_iters, 0)

    def test_no_constraints(self) -> None:
        x = cp.Variable(2)
        problem = cp.Problem(cp.Maximize(cp.sum(x) - cp.quad_form(x, np.array([[2, 1], [1, 2]]))))
        problem.solve(solver=sdproj.Solver())
        assert_allclose(x.value, [1 / 6, 1 / 6], atol=1e-6)

    def test_bounds_of_every_kind(self) -> None:
        x = cp.Variable(4, bounds=[np.array([1, 2, -np.inf, 5]), np.array([3, np.inf, 4, 5])])
        cp.Problem(cp.Minimize(np.array([-1, 1, -1, 1]) @ x)).solve(solver=sdproj.Solver())
        assert_allclose(x.value, [3, 2, 4, 5], atol=1e-6)

    def test_a_hinge_loss(self) -> None:
        x = cp.Variable(2)
        loss = cp.pos(1 - cp.multiply([1, -1], np.array([[1, -1], [1, 1]]) @ x))
        problem = cp.Problem(cp.Minimize(cp.sum(loss)), [x == [3, 0]])
        self.assertAlmostEqual(problem.solve(solver=sdproj.Solver()), 4, 6)

    def test_infinite_right_hand_sides(self) -> None:
        x = cp.Variable(2)
        problem = cp.Problem(cp.Minimize(cp.sum(x)), [x >= 1, x <= [np.inf, 4]])
        self.assertAlmostEqual(problem.solve(solver=sdproj.Solver()), 2, 6)
        problem = cp.Problem(cp.Minimize(cp.sum(x)), [x >= [np.inf, 4]])
        self.assertEqual(problem.solve(solver=sdproj.Solver()), np.inf)

    def test_a_ray_without_a_feasible_point_is_not_unbounded(self) -> None:
        x = cp.Variable(2)
        for gap, status in ((-1e-3, "infeasible"), (1e-3, "unbounded")):
            problem = cp.Problem(cp.Minimize(100 * x[0]), [x[1] >= 0, x[1] <= gap])
            problem.solve(solver=sdproj.Solver(), time_limit=100)
            self.assertEqual(problem.status, status)

    def test_a_geometric_program(self) -> None:
        x, y = cp.Variable(pos=True), cp.Variable(pos=True)
        problem = cp.Problem(cp.Maximize(x * y), [x + 2 * y <= 4])
        self.assertAlmostEqual(problem.solve(solver=sdproj.Solver(), gp=True), 2, 5)

    def test_a_parameter_changes_without_compiling_again(self) -> None:
        x, bound = cp.Variable(), cp.Parameter()
        problem = cp.Problem(cp.Minimize(x), [x >= bound])
        chains = []
        for bound.value in (1.0, -2.0):
            self.assertAlmostEqual(problem.solve(solver=sdproj.Solver()), bound.value, 6)
            chains.append(problem.get_problem_data(sdproj.Solver())[1])
        self.assertIs(*chains)

    def test_limits_give_the_best_point_so_far(self) -> None:
        for options in ({"max_iters": 1}, {"max_iter": 1}, {"time_limit": 1e-9}):
            problem, x = nearest_in_simplex()
            with self.subTest(options), self.assertWarnsRegex(UserWarning, "inaccurate"):
                problem.solve(solver=sdproj.Solver(), **options)
                self.assertEqual(problem.status, cp.USER_LIMIT)
                self.assertTrue(np.isfinite(x.value).all())

    def test_only_verbose_prints(self) -> None:
        problem, _ = nearest_in_simplex()
        with contextlib.redirect_stdout(io.StringIO()) as output:
            problem.solve(solver=sdproj.Solver())
            self.assertEqual(output.getvalue(), "")
            problem.solve(solver=sdproj.Solver(), solver_verbose=True)
        self.assertRegex(output.getvalue(), r"(?s)iter +phase.*\n +1  .*\n +2  .*\noptimal: ")


class Refusals(unittest.TestCase):
    def test_bad_options(self) -> None:
        problem, _ = nearest_in_simplex()
        with self.assertRaisesRegex(TypeError, "no option 'eps'"):
            problem.solve(solver=sdproj.Solver(), eps=1e-3)
        for name, value in (
            ("time_limit", -1),
            ("max_iters", 2.5),
            ("tolerance", "small"),
            ("tolerance", np.nan),
        ):
            with self.subTest(name), self.assertRaisesRegex(ValueError, f"{name} must be a positive"):
                problem.solve(solver=sdproj.Solver(), **{name: value})

    def test_integers(self) -> None:
        x = cp.Variable(integer=True)
        with self.assertRaisesRegex(cp.SolverError, "mixed-integer"):
            cp.Problem(cp.Minimize(x), [x >= 0.5]).solve(solver=sdproj.Solver())

    def test_a_quadratic_form_that_is_only_said_to_be_convex(self) -> None:
        x = cp.Variable(2)
        objective = cp.Minimize(cp.quad_form(x, cp.psd_wrap(np.array([[1, 2], [2, 1]]))))
        with self.assertRaisesRegex(cp.SolverError, "refused.*(semidefinite|convex)"):
            cp.Problem(objective, [x >= -1, x <= 1]).solve(solver=sdproj.Solver())
