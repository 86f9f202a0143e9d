import contextlib
import io
import os
import signal
import sys
import tempfile
import unittest
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest import mock

import cvxpy as cp
import numpy as np

import sdproj
from sdproj import _bridge


def least(bound: float) -> float:
    x = cp.Variable()
    return round(cp.Problem(cp.Minimize(x), [x >= bound]).solve(solver=sdproj.Solver()), 5)


def solve_and_at_first_iteration(action: Callable[[], None]) -> None:
    """The result is larger than a pipe holds, so the process cannot have finished when the action comes."""
    x = cp.Variable(20_000)
    problem = cp.Problem(cp.Minimize(cp.sum(x)), [x >= np.arange(x.size)])
    with (
        mock.patch("sdproj._solver._print_progress", lambda _: action()),
        contextlib.redirect_stdout(io.StringIO()),
    ):
        problem.solve(solver=sdproj.Solver(), solver_verbose=True)


class Running(unittest.TestCase):
    def setUp(self) -> None:
        least(0)
        self.child = _bridge._idle[-1].child

    def test_one_process_serves_many_solves(self) -> None:
        with mock.patch("subprocess.Popen", side_effect=AssertionError):
            self.assertEqual([least(k) for k in range(5)], list(range(5)))

    def test_ctrl_c_ends_the_solve(self) -> None:
        with self.assertRaises(KeyboardInterrupt):
            solve_and_at_first_iteration(lambda: signal.raise_signal(signal.SIGINT))
        self.assertIsNotNone(self.child.poll())
        self.assertEqual(least(3), 3)

    def test_a_death_during_a_solve_is_an_error(self) -> None:
        with self.assertRaisesRegex(cp.SolverError, "Node process (was killed|ended).*starts a new one"):
            solve_and_at_first_iteration(self.child.kill)
        self.assertEqual(least(3), 3)

    def test_a_death_between_solves_is_none(self) -> None:
        self.child.kill()
        self.child.wait()
        self.assertEqual(least(3), 3)

    def test_the_process_ends_with_its_input(self) -> None:
        self.child.stdin.close()
        self.assertEqual(self.child.wait(60), 0)

    def test_threads_get_their_own_answers(self) -> None:
        with ThreadPoolExecutor(2) as pool:
            self.assertEqual(list(pool.map(least, range(8))), list(range(8)))

    @unittest.skipUnless(hasattr(os, "fork"), "there is no fork here")
    def test_a_fork_starts_its_own_process(self) -> None:
        if (fork := os.fork()) == 0:
            try:
                os._exit(0 if least(4) == 4 and _bridge._idle[-1].child.pid != self.child.pid else 1)
            finally:
                os._exit(2)
        self.assertEqual(os.waitpid(fork, 0)[1], 0)
        self.assertEqual((least(3), _bridge._idle[-1].child), (3, self.child))


class Starting(unittest.TestCase):
    def setUp(self) -> None:
        _bridge.end_idle_processes()
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def refused(self, cause: str, **environment: str) -> None:
        advice = f"{cause}.*needs Node.js 20 or later. Install"
        with mock.patch.dict(os.environ, environment), self.assertRaisesRegex(cp.SolverError, advice):
            least(0)

    def test_without_node(self) -> None:
        with mock.patch.object(sys, "executable", str(self.folder / "python")):
            self.refused("not found", PATH=str(self.folder), SDPROJ_NODE="")

    def test_with_a_missing_program(self) -> None:
        self.refused("could not be started", SDPROJ_NODE=str(self.folder / "node"))

    def test_with_a_program_that_is_not_node(self) -> None:
        self.refused("ended with exit code 1", SDPROJ_NODE=sys.executable)

    def test_with_an_old_node(self) -> None:
        script = self.folder / "old.cjs"
        script.write_text("Object.defineProperty(process.versions, 'node', { value: '18.1.0' });")
        self.refused("18.1.0 is too old", NODE_OPTIONS=f"--require {script}")
