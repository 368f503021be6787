"""Tests of dsminmax.minmax. They need the command on the PATH."""

import os
import unittest
from unittest import mock

import numpy as np

import dsminmax


def saddle(x, y):
    """Its equilibrium is at x = 0.8 and y = 0.4, with the value 0.2."""
    return (x[0] - 1) ** 2 + x[0] * y[0] - y[0] ** 2


class MinMax(unittest.TestCase):
    def test_finds_the_equilibrium(self):
        result = dsminmax.minmax(saddle, [0], [0])
        np.testing.assert_allclose([result.x[0], result.y[0], result.value], [0.8, 0.4, 0.2], atol=1e-4)
        self.assertEqual(result.warnings, [])

    def test_adapts_to_noise(self):
        random = np.random.default_rng(0)
        result = dsminmax.minmax(lambda x, y: saddle(x, y) + 0.1 * random.normal(), [0], [0], budget=1e5, noisy=True)
        self.assertAlmostEqual(result.x[0], 0.8, delta=0.02)

    def test_takes_bounds_constraints_and_other_flags(self):
        def constrained(x, y):
            return saddle(x, y), x[0] - 0.5

        result = dsminmax.minmax(constrained, [0], [0], "global", x_bounds=(-1, 1), y_bounds=[(-1, 1)], constraints=1)
        self.assertAlmostEqual(result.x[0], 0.5, places=4)
        self.assertTrue(result.details["feasible"])
        result = dsminmax.minmax(lambda x, y: x @ y, [1], [1], variant="optimistic", x_bounds=(None, 2), seed=0)
        self.assertLess(abs(result.x[0]), 1e-3)

    def test_an_exception_reaches_the_caller_and_leaves_no_process(self):
        for kind in (ZeroDivisionError, KeyboardInterrupt):
            with self.assertRaises(kind):
                dsminmax.minmax(mock.Mock(side_effect=kind), [0], [0])
            with self.assertRaises(ChildProcessError):
                os.waitpid(-1, os.WNOHANG)

    def test_bad_input_names_the_cause(self):
        with self.assertRaisesRegex(ValueError, "nearest is -seed"):
            dsminmax.minmax(saddle, [0], [0], sed=1)
        with self.assertRaisesRegex(ValueError, "2 numbers"):
            dsminmax.minmax(lambda x, y: [1, 2], [0], [0])
        with mock.patch.dict(os.environ, PATH=""), self.assertRaisesRegex(FileNotFoundError, "go install"):
            dsminmax.minmax(saddle, [0], [0])
