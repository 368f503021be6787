"""Tests of dsminmax.minmax. They need the command on the PATH."""

import math
import os
import tempfile
import types
import typing
import unittest
from unittest import mock

import numpy as np

import dsminmax


def saddle(x, y):
    """Its equilibrium is at x = 0.8 and y = 0.4, with the value 0.2."""
    return (x[0] - 1) ** 2 + x[0] * y[0] - y[0] ** 2


def solve(f, x0=(0,), **options):
    return dsminmax.minmax(f, x0, [0], **{"budget": 1000, "x_bounds": (-9, 9), "y_bounds": (-1, 1), **options})


class MinMax(unittest.TestCase):
    def test_finds_the_equilibrium(self):
        for method in (None, "ds"):
            result = dsminmax.minmax(saddle, [0], [0], method)
            np.testing.assert_allclose([result.x[0], result.y[0], result.value], [0.8, 0.4, 0.2], atol=1e-4)
            self.assertEqual(result.warnings, [])

    def test_the_default_method_finds_the_higher_of_two_peaks(self):
        result = solve(lambda x, y: x[0] ** 2 + max(-(y[0] ** 2), 2 - 100 * (y[0] - 0.8) ** 2))
        self.assertAlmostEqual(result.value, 2, places=3)

    def test_adapts_to_noise_and_hands_on_the_seed(self):
        seeds = set()

        def noisy(x, y, seed):
            seeds.add(seed)
            return saddle(x, y) + 0.1 * math.sin(seed) * x[0]

        result = dsminmax.minmax(noisy, [0], [0], "ds", budget=3e4, noisy=True)
        self.assertAlmostEqual(result.x[0], 0.8, delta=0.02)
        self.assertGreater(len(seeds), 100)

    def test_takes_constraints_and_other_flags(self):
        result = solve(lambda x, y: (saddle(x, y), x[0] - 0.5), constraints=1)
        self.assertAlmostEqual(result.x[0], 0.5, places=4)
        self.assertTrue(result.details["feasible"])
        result = dsminmax.minmax(lambda x, y: x @ y, [1], [1], variant="optimistic", x_bounds=(None, 2), seed=0)
        self.assertLess(abs(result.x[0]), 1e-3)

    def test_keeps_the_shape_and_takes_args_and_a_callback(self):
        target, reported = np.array([[1.0, 2.0], [3.0, 4.0]]), []
        result = solve(
            lambda x, y, t: np.sum((x - t) ** 2) - y[0] ** 2,
            np.zeros((2, 2)),
            args=(target,),
            callback=lambda x, y: reported.append(x.shape),
        )
        np.testing.assert_allclose(result.x, target, atol=1e-2)
        self.assertEqual(set(reported), {(2, 2)})

    def test_reads_every_form_of_bounds_alike(self):
        for bounds in ([(0, 5), (1, 8)], types.SimpleNamespace(lb=[0, 1], ub=[5, 8]), "0:5,1:8"):
            result = solve(lambda x, y: -x.sum() - y[0] ** 2, [1, 5], x_bounds=bounds)
            np.testing.assert_allclose(result.x, [5, 8])

    def test_refuses_bounds_that_are_ambiguous_or_empty(self):
        for bounds in (([0, 1], [5, 8]), (math.inf, math.inf), (math.nan, 1), (2, 1), 6):
            with self.assertRaisesRegex(ValueError, "x_bounds"):
                solve(saddle, [1, 5], x_bounds=bounds)

    def test_a_masked_value_is_a_failure(self):
        result = solve(lambda x, y: np.ma.masked if x[0] < 1 else 3 + (x[0] - 2) ** 2 - y[0] ** 2, [4])
        self.assertAlmostEqual(result.value, 3, places=3)

    def test_takes_many_variables(self):
        start = np.full(10_000, 1 / 3)
        result = solve(lambda x, y: x @ x - y[0] ** 2, start, method="ds", directions="signs", budget=200)
        self.assertLess(result.value, start @ start)

    def test_a_journal_of_another_function_is_refused(self):
        with tempfile.TemporaryDirectory() as folder:
            journal = os.path.join(folder, "journal")
            solve(saddle, journal=journal)
            with self.assertRaisesRegex((ValueError, RuntimeError), "model"):
                solve(lambda x, y: 2 * saddle(x, y), journal=journal)

    def test_ctrl_c_hands_back_the_best_design(self):
        calls = iter(range(500, -1, -1))

        def interrupted(x, y):
            if next(calls) == 0:
                raise KeyboardInterrupt
            return saddle(x, y)

        result = solve(interrupted)
        self.assertEqual((result.status, result.success), ("canceled", False))
        self.assertAlmostEqual(result.x[0], 0.8, delta=0.05)

    def test_an_exception_reaches_the_caller_and_leaves_no_process(self):
        with self.assertRaises(ZeroDivisionError):
            solve(lambda x, y: 1 / 0)
        with self.assertRaises(ChildProcessError):
            os.waitpid(-1, os.WNOHANG)

    def test_bad_input_names_the_cause(self):
        with self.assertRaisesRegex(ValueError, "nearest is -seed"):
            solve(saddle, sed=1)
        with self.assertRaisesRegex(ValueError, "2 numbers"):
            solve(lambda x, y: [1, 2])
        with mock.patch.dict(os.environ, PATH=""), self.assertRaisesRegex(FileNotFoundError, "go install"):
            solve(saddle)

    def test_type_hints_can_be_read(self):
        for function in (dsminmax.minmax, dsminmax.game, dsminmax.run):
            self.assertIn("return", typing.get_type_hints(function))
