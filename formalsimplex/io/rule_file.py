"""Load a user's pivot rule: an object, its class, or `file.py:Class`."""

from __future__ import annotations

import os
import sys
from types import ModuleType

from formalsimplex.model.options import RULES
from formalsimplex.model.pivot_rule import PivotRule, RuleError, blamed


def resolve_rule(given: object) -> str | PivotRule:
    """The name of a built-in rule, or a rule of the user's own."""
    return given if isinstance(given, str) and given in RULES else load_rule(given)


def load_rule(given: object) -> PivotRule:
    if isinstance(given, str):
        given = _class_in_file(given)
    kind = given if isinstance(given, type) else type(given)
    if not issubclass(kind, PivotRule):
        name = getattr(given, "__name__", kind.__name__)
        raise RuleError(f"{name} is not a pivot rule: it must be a class that inherits from formalsimplex.PivotRule")
    if kind.choose is PivotRule.choose:
        raise RuleError(f"the rule {kind.__name__} has no method `choose(self, view)`")
    with blamed(f"making the rule {kind.__name__}"):
        return given if isinstance(given, PivotRule) else kind()


def _class_in_file(given: str) -> object:
    path, _, name = given.rpartition(":")
    if not path or not name.isidentifier():
        raise RuleError(f"unknown rule {given!r}: choose from {', '.join(RULES)}, or give your own as file.py:Class")
    try:
        with open(path, "rb") as file:
            source = file.read()
    except OSError as error:
        raise RuleError(f"{path}: cannot read the rule's file: {error.strerror}") from None
    module = ModuleType(f"fsimplex_rule_{os.path.splitext(os.path.basename(path))[0]}")
    module.__file__ = path
    sys.modules[module.__name__] = module  # Dataclasses look their module up.
    with blamed(f"loading {path}"):
        exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    if not hasattr(module, name):
        found = [k for k, v in vars(module).items() if isinstance(v, type) and PivotRule in v.__mro__[1:]]
        raise RuleError(f"{path} has no class {name}" + (f": it has {', '.join(found)}" if found else ""))
    return getattr(module, name)
