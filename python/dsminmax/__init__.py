"""Min-max problems from Python.

`game` sets every method against your problem, `run` plays the games of dsminmax with your method,
and `minmax` solves your problem.
"""

from ._game import game
from ._method import BudgetSpent, Problem, run
from ._solver import Result, minmax

__all__ = ["BudgetSpent", "Problem", "Result", "game", "minmax", "run"]
