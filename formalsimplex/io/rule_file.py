"""Load a user's pivot rule: an object, its class, `file.py:Class` or `file.py:Class(name=value, ...)`."""

from __future__ import annotations

import ast
import os
import re
import sys
from contextlib import suppress
from types import ModuleType
from typing import Any

from formalsimplex.model.options import RULES
from formalsimplex.model.pivot_rule import PivotRule, RuleError, blamed


def resolve_rule(given: object) -> str | PivotRule:
    """The name of a built-in rule, or a rule of the user's own."""
    return given if isinstance(given, str) and given in RULES else load_rule(given)


def load_rule(given: object) -> PivotRule:
    values: list[Any] = []
    keywords: dict[str, Any] = {}
    if isinstance(given, str):
        found = re.fullmatch(r"(.+?):(\w+)(\(.*\))?", given, re.DOTALL)
        if not found:
            raise RuleError(
                f"unknown rule {given!r}: choose from {', '.join(RULES)}, "
                "or give your own as file.py:Class or file.py:Class(name=value)"
            )
        values, keywords = _parameters(found[2], found[3] or "()")
        given = _class_in_file(found[1], found[2])
        if (values or keywords) and isinstance(given, PivotRule):
            raise RuleError(f"{found[2]} is a rule that is already made, so it takes no parameters")
    kind = given if isinstance(given, type) else type(given)
    if not issubclass(kind, PivotRule):
        name = getattr(given, "__name__", kind.__name__)
        raise RuleError(f"{name} is not a pivot rule: it must be a class that inherits from formalsimplex.PivotRule")
    if kind.choose is PivotRule.choose:
        raise RuleError(f"the rule {kind.__name__} has no method `choose(self, view)`")
    with blamed(f"making the rule {kind.__name__}"):
        return given if isinstance(given, PivotRule) else kind(*values, **keywords)


def _parameters(name: str, bracketed: str) -> tuple[list[Any], dict[str, Any]]:
    """Read the arguments of a call, which must be Python's literals."""
    with suppress(SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        call = ast.parse(f"rule{bracketed}", mode="eval").body
        if isinstance(call, ast.Call) and isinstance(call.func, ast.Name):
            keywords = {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords if keyword.arg}
            if len(keywords) == len(call.keywords):
                return [ast.literal_eval(value) for value in call.args], keywords
    raise RuleError(f"cannot read the parameters of {name}{bracketed}: write them as in {name}(depth=3, order='last')")


def _class_in_file(path: str, name: str) -> object:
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
