"""Put the entries of pandas arguments in the order of their labels. pandas itself is never imported."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from formalsimplex.model.lookup import plain_spelling


def is_labelled(given: Any) -> bool:
    """Whether this is a Series or a DataFrame."""
    return hasattr(given, "iloc")


def spelled(labels: Iterable[Any]) -> list[str]:
    """Labels as names. The levels of a MultiIndex are joined by underscores."""
    return ["_".join(map(str, label)) if isinstance(label, tuple) else str(label) for label in labels]


def as_mapping(argument: str, given: Any, names: Collection[str] = ()) -> Any:
    """A Series as a dict by its labels, unless they are mere numbers that are not among `names`. All else stays."""
    if not (is_labelled(given) and given.ndim == 1):
        return given
    labels = spelled(given.index)
    if _are_numbers(labels) and not set(labels) <= set(names):
        return given
    _require_distinct(argument, labels)
    return dict(zip(labels, given.tolist(), strict=True))


class Axis:
    """The rows or the columns of some arguments, in the order of the first argument that has labels.

    `labels` that are known beforehand come from `source`. If they `are_default`, wholly different ones may follow.
    """

    def __init__(self, labels: Sequence[str] | None = None, source: str = "", *, are_default: bool = False) -> None:
        self._labels, self._source, self._are_default = None if labels is None else list(labels), source, are_default
        self._in_order = [] if self._labels is None else [self._labels]  # All the labels that go with this order.

    def names(self) -> list[str] | None:
        """The labels, if they can serve as names: they are distinct, and do more than count from 0."""
        labels = self._labels
        is_fit = labels and not self._are_default and not _count_up(labels) and len(set(labels)) == len(labels)
        return labels if is_fit else None

    def aligned(self, argument: str, given: Any, dimension: int = 0) -> Any:
        """The argument with this dimension in the order of the axis. Raises ValueError if its labels do not match."""
        if not is_labelled(given) or dimension >= given.ndim:
            return given
        order = self.order(argument, spelled(given.axes[dimension]))
        return given if order is None else given.take(order, axis=dimension)

    def order(self, argument: str, labels: list[str]) -> list[int] | None:
        """Where each of the axis's labels stands among these, or None if they go by position."""
        own = self._labels
        if labels in self._in_order:
            return None
        for known in self._in_order:
            for mine, theirs in ((known, labels), ([*map(plain_spelling, known)], [*map(plain_spelling, labels)])):
                if set(mine) == set(theirs):
                    _require_distinct(argument, theirs)
                    position_of = {label: k for k, label in enumerate(theirs)}
                    return [position_of[label] for label in mine]
        if own is not None:
            is_unrelated = (self._are_default or _are_numbers(own) != _are_numbers(labels)) and not {*own} & {*labels}
            if not (is_unrelated or _count_up(own) or _count_up(labels)):
                raise ValueError(self._mismatch(argument, own, labels))
        self._in_order.append(labels)
        if own is None or (not _count_up(labels) and (self._are_default or _are_numbers(own))):
            self._labels, self._source, self._are_default = labels, argument, False
        return None

    def _mismatch(self, argument: str, own: list[str], labels: list[str]) -> str:
        differences = {"has": sorted({*labels} - {*own}), "lacks": sorted({*own} - {*labels})}
        found = " and ".join(f"{verb} {listed[0]!r}" for verb, listed in differences.items() if listed)
        return (
            f"the labels of {argument} do not match {self._source}: it {found}. "
            "Make them match, or pass its .to_numpy() to go by position"
        )


def _are_numbers(labels: list[str]) -> bool:
    return all(map(str.isdecimal, labels))


def _count_up(labels: list[str]) -> bool:
    """Whether these are the labels that pandas gives where there are none."""
    return all(label == str(k) for k, label in enumerate(labels))


def _require_distinct(argument: str, labels: list[str]) -> None:
    if len(set(labels)) < len(labels):
        raise ValueError(f"{argument} has the label {Counter(labels).most_common(1)[0][0]!r} more than once")


_ALONG = {"row": ("row_lower", "row_upper"), "column": ("cost", "lower", "upper", "integer")}


def costs_of(objectives: Iterable[Any]) -> list[Any]:
    return [getattr(objective, "cost", None) for objective in objectives]


def aligned_arguments(arguments: dict[str, Any], rows: Axis, columns: Axis) -> dict[str, Any]:
    """These arguments of `Model` as plain arrays in one order, with the names that their labels give."""
    arguments = dict(arguments)
    for dimension, (noun, axis) in enumerate((("row", rows), ("column", columns))):
        key = f"{noun}_names"
        names = None if arguments.get(key) is None else list(arguments[key])
        _align_along(arguments, noun, axis, dimension)
        if names is not None and (labels := axis.names()) and _moves_a_label(labels, spelled(names)):
            _align_along(arguments, noun, Axis(spelled(names), key), dimension)
        if (names := axis.names() if names is None else names) is not None:
            arguments[key] = names
    if "objectives" in arguments:
        arguments["objectives"] = [_with_cost(each, _plain) for each in arguments["objectives"]]
    return {key: _plain(given) for key, given in arguments.items()}


def _moves_a_label(labels: list[str], names: list[str]) -> bool:
    """Whether names that are given beside labels put one in another place. If not, they only rename."""
    known = set(labels)
    return any(name != label and name in known for name, label in zip(names, labels, strict=False))


def _align_along(arguments: dict[str, Any], noun: str, axis: Axis, dimension: int) -> None:
    for key in ("matrix", *_ALONG[noun]):
        if key in arguments:
            arguments[key] = axis.aligned(key, arguments[key], dimension if key == "matrix" else 0)
    if noun == "column" and "objectives" in arguments:
        objectives = arguments["objectives"]
        arguments["objectives"] = [
            _with_cost(each, lambda cost: axis.aligned("an objective's cost", cost)) for each in objectives
        ]


def _with_cost(objective: Any, change: Any) -> Any:
    return objective._replace(cost=change(objective.cost)) if is_labelled(getattr(objective, "cost", 0)) else objective


def _plain(given: Any) -> Any:
    return given.to_numpy() if is_labelled(given) else given
