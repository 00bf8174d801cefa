"""The settings of an optlang model."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from optlang import interface

from formalsimplex.adapters.choices import CHOICES
from formalsimplex.adapters.optlang import INTERFACE
from formalsimplex.base.tolerances import PROOF_PRIMAL


class Configuration(interface.MathematicalProgrammingConfiguration):  # type: ignore[misc]  # Not typed for us.
    """optlang's `verbosity`, `timeout` and `presolve`, and as attributes the keywords of `Solver` and of its `solve`.

    COBRApy reads `tolerances.feasibility` as the size below which a flux is none. It does not steer the solver, whose
    answers pass the strict check whatever it is set to.

    `problem` is the model that it belongs to, and `settings` gives these attributes their first values.
    """

    __module__ = INTERFACE
    verbosity: int = 0
    timeout: float | None = None
    presolve: Any = "auto"
    _SETTINGS = ("verbosity", "timeout", *CHOICES)

    def __init__(self, problem: Any = None, tolerances: dict[str, float] | None = None, **settings: Any) -> None:
        super().__init__(problem)
        self._feasibility = (tolerances or {}).get("feasibility", PROOF_PRIMAL)
        for key in self._SETTINGS:
            setattr(self, key, settings.get(key, getattr(type(self), key, None)))

    @classmethod
    def clone(cls, config: Any, problem: Any = None, **kwargs: Any) -> Configuration:
        """Copy the settings of `config`, which may be another solver's, for `problem`. `kwargs` are as in optlang."""
        if isinstance(config, cls):
            return cls(problem, **config.__getstate__())
        settings = {}
        for key in ("verbosity", "timeout", "presolve"):  # Another solver's `method` is not ours.
            with suppress(AttributeError, NotImplementedError):
                # Some interfaces hold "not set" as 0 or False, which here would mean no time at all, or no presolve.
                if value := getattr(config, key):
                    settings[key] = value
        return cls(problem, config.tolerances.to_dict(), **settings)

    def _tolerance_functions(self) -> dict[str, Any]:
        return {"feasibility": (lambda: self._feasibility, lambda value: setattr(self, "_feasibility", value))}

    def _choices(self) -> dict[str, Any]:
        choices = {key: getattr(self, key) for key in CHOICES}
        if self.timeout is not None:
            choices["time_limit"] = self.timeout
        if self.presolve == "auto":
            del choices["presolve"]
        return {key: value for key, value in choices.items() if value is not None}

    def __getstate__(self) -> dict[str, Any]:
        return {"tolerances": self.tolerances.to_dict(), **{key: getattr(self, key) for key in self._SETTINGS}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Configuration.__init__(self, **state)
