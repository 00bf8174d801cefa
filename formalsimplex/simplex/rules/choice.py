"""From what the user gave as a rule to the class that the loop runs."""

from __future__ import annotations

from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from formalsimplex.options import RULES

if TYPE_CHECKING:
    from formalsimplex.simplex.side import RuleFactory


def rule_factory(given: object) -> RuleFactory:
    """A built-in rule `two-words` is the class `TwoWords` in two_words.py. Anything else is a user's."""
    if isinstance(given, str) and given in RULES:
        module = import_module(f"formalsimplex.simplex.rules.{given.replace('-', '_')}")
        factory: RuleFactory = getattr(module, given.title().replace("-", ""))
        return factory
    from formalsimplex.io.rule_file import load_rule
    from formalsimplex.simplex.rules.custom import CustomRule

    return partial(CustomRule, load_rule(given))


def rule_name(given: object) -> str:
    return given if isinstance(given, str) else (given if isinstance(given, type) else type(given)).__name__
