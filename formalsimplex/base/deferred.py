"""Attributes that cost nothing until they are read."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import Any, Generic, TypeVar

Built = TypeVar("Built")
Owner = TypeVar("Owner", bound=type)


class Deferred(ABC, Generic[Built]):
    """Stands for a value that is built at most once."""

    @abstractmethod
    def build(self) -> Built: ...

    @cached_property
    def value(self) -> Built:
        return self.build()

    def __reduce__(self) -> tuple[Any, ...]:
        """Only the value is pickled."""
        return built, (self.value,)


class Computed(Deferred[Built]):
    """The value of a function."""

    def __init__(self, compute: Callable[[], Built]) -> None:
        self._compute = compute

    def build(self) -> Built:
        return self._compute()


def built(given: Built | Deferred[Built]) -> Built:
    return given.value if isinstance(given, Deferred) else given


def built_on_first_use(name: str) -> Callable[[Owner], Owner]:
    """Let this attribute of a class be set to a `Deferred`, whose value is what a reader gets."""

    def decorate(owner: Owner) -> Owner:
        def store(instance: Any, given: Any) -> None:
            instance.__dict__[name] = given

        setattr(owner, name, property(lambda instance: built(instance.__dict__[name]), store))
        return owner

    return decorate
