"""`help()` can serve every public name: each has a docstring of its own that names its parameters or fields."""

import dataclasses
import inspect
import re

import pytest

import formalsimplex as fs
from formalsimplex.model import result as records
from formalsimplex.model.pivot_rule import View


def parameters(function):
    return [name for name in inspect.signature(function).parameters if name not in ("self", "cls")]


def fields(kind):
    if dataclasses.is_dataclass(kind):
        return [field.name for field in dataclasses.fields(kind)]
    return [*getattr(kind, "_fields", ()), *vars(kind).get("__annotations__", ()), *getattr(kind, "__members__", ())]


def faults_of(name, docstring, words):
    """A name counts only where it is quoted as code, since `name`, `rows` and `to` are everyday words too."""
    if not docstring or docstring.startswith(f"{name}("):  # What Python makes up for a record.
        return [f"{name} has no docstring"]
    quoted = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`]+)`", docstring))))
    return [f"{name} does not name {word}" for word in words if word not in quoted and not word.startswith("_")]


def faults(thing):
    name = thing.__name__
    if inspect.ismodule(thing):
        return [fault for member in thing.__all__ for fault in faults(getattr(thing, member))]
    if not inspect.isclass(thing):
        return faults_of(name, thing.__doc__, parameters(thing))
    is_made_by_users = "__init__" in vars(thing) and thing not in (fs.Basis, View)
    found = faults_of(name, thing.__doc__, fields(thing) + (parameters(thing.__init__) if is_made_by_users else []))
    for key in vars(thing):
        member = getattr(thing, key) if not key.startswith("_") and key not in fields(thing) else None
        if inspect.isroutine(member) or isinstance(member, property):
            found += faults_of(f"{name}.{key}", member.__doc__, parameters(member) if callable(member) else [])
    return found


@pytest.mark.parametrize("name", [*fs.__all__, *fs._EXTRAS])
def test_a_public_name_is_documented(name):
    if name in fs._EXTRAS:
        pytest.importorskip(fs._EXTRAS[name])
    assert faults(getattr(fs, name)) == []


@pytest.mark.parametrize("kind", [View, *(getattr(records, name) for name in records.__all__)])
def test_what_a_solve_hands_out_is_documented(kind):
    assert faults(kind) == []


def test_a_missing_docstring_or_keyword_is_found():
    class Sample:
        """Takes `first`, and a second."""

        def __init__(self, first, second): ...

        @property
        def size(self): ...

    assert faults(Sample) == ["Sample does not name second", "Sample.size has no docstring"]
