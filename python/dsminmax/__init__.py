"""Min-max problems from Python: `run` plays the games of dsminmax with your method, and `minmax` solves yours."""

from ._method import BudgetSpent, Problem, run
from ._solver import Result, minmax

__all__ = ["BudgetSpent", "Problem", "Result", "minmax", "run"]
