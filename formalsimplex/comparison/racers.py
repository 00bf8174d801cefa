"""Who takes part in a race: a method with a rule, or a peer, under a label."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from formalsimplex.comparison.experiment import SHORT_NAMES
from formalsimplex.comparison.peers import PEERS, is_installed
from formalsimplex.model.options import METHODS, RULES
from formalsimplex.model.pivot_rule import rule_name

_BY_SHORT_NAME = {name: run for run, name in SHORT_NAMES.items()}


class Racer(NamedTuple):
    """`run` is METHOD, METHOD:RULE or the name of a peer. `rule` is as in `Options`."""

    label: str
    run: str
    rule: Any = None

    @property
    def is_peer(self) -> bool:
        return self.run in PEERS

    @property
    def method(self) -> str:
        return self.run.partition(":")[0]


def racers_of(runs: str | Iterable[Any] | Mapping[str, Any]) -> tuple[Racer, ...]:
    """Each run is `[LABEL=]RUN` or a pair of a method and a rule. A mapping's keys are labels. Raises ValueError."""
    if isinstance(runs, Mapping):
        given = [_racer(run, str(label)) for label, run in runs.items()]
    else:
        given = [_racer(run) for run in ([runs] if isinstance(runs, str) else runs)]
    racers: dict[str, Racer] = {}
    for racer in given:
        if racers.setdefault(racer.label, racer) != racer:
            raise ValueError(f"two different runs are called {racer.label!r}: give each a label of its own")
    if not racers:
        raise ValueError("a race needs at least one run")
    return tuple(racers.values())


def _racer(given: Any, label: str | None = None) -> Racer:
    if isinstance(given, str):
        before, equals, after = given.partition("=")
        if equals and ":" not in before and label is None:  # Otherwise the sign is in the rule's parameters.
            label, given = before, after
        run = _BY_SHORT_NAME.get(given, given)
        rule = run.partition(":")[2] if ":" in run else None
    elif isinstance(given, tuple | list) and len(given) == 2:
        run, rule = f"{given[0]}:{rule_name(given[1])}", given[1]
    else:
        raise ValueError(f"a run is a string such as 'formal:devex', or a pair of a method and a rule, not {given!r}")
    if label is not None and not label.strip():
        raise ValueError(f"the label of {run!r} is empty")
    _check(run)
    return Racer(label or SHORT_NAMES.get(run, run), run, rule)


def _check(run: str) -> None:
    method = run.partition(":")[0]
    if run in PEERS and not is_installed(run):
        raise ValueError(f"{run} is not installed: {PEERS[run]}")
    if method in RULES or method.endswith(".py"):
        raise ValueError(f"{run!r} is a rule: put a method before it, as in {'formal:' + run!r}")
    if run not in PEERS and method not in METHODS:
        others = ", ".join([*_BY_SHORT_NAME, *PEERS])
        raise ValueError(f"{run!r} is not METHOD[:RULE] ({', '.join(METHODS)}), nor one of {others}")
