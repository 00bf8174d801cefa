"""From a rule's name, or a user's rule, to the class that the loop runs."""

from __future__ import annotations

from functools import cache, partial
from importlib import import_module
from typing import TYPE_CHECKING

from formalsimplex.base.lazy import lazy_module
from formalsimplex.model.pivot_rule import PivotRule
from formalsimplex.simplex.settings import RuleFactory

if TYPE_CHECKING:
    from formalsimplex.simplex.rules import custom
else:
    custom = lazy_module("formalsimplex.simplex.rules.custom")


def rule_factory(rule: str | PivotRule) -> RuleFactory:
    if isinstance(rule, str):
        return _built_in(rule)
    return partial(custom.CustomRule, rule)


@cache
def _built_in(name: str) -> RuleFactory:
    """The rule `two-words` is the class `TwoWords` in two_words.py."""
    module = import_module(f"formalsimplex.simplex.rules.{name.replace('-', '_')}")
    factory: RuleFactory = getattr(module, name.title().replace("-", ""))
    return factory
