"""An optlang interface: `model.solver = formalsimplex.optlang_interface` in COBRApy."""

from formalsimplex.adapters.optlang.configuration import Configuration
from formalsimplex.adapters.optlang.elements import Constraint, Objective, Variable
from formalsimplex.adapters.optlang.model import Model

__all__ = ["Configuration", "Constraint", "Model", "Objective", "Variable"]
