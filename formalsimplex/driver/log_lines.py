"""The lines of `--log` and of `log=True`: one when a stage ends, and one each second in between."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

from formalsimplex.base.lazy import lazy_module
from formalsimplex.model.options import Options
from formalsimplex.model.progress import Progress, stage_in_words
from formalsimplex.model.result import Result, Stage

if TYPE_CHECKING:
    import logging
else:
    logging = lazy_module("logging")

LINE_SECONDS = 1.0


class LogLines:
    """Hears from one solve, and hands each line to `say`."""

    def __init__(self, say: Callable[[str], object]) -> None:
        self.say, self._last = say, -LINE_SECONDS

    @classmethod
    def of(cls, options: Options) -> LogLines:
        return cls(options.log if callable(options.log) else _to_the_logger)

    def listening(self, options: Options) -> Options:
        return options._replace(log=False, on_progress=self.progressed, on_stage=self.stage_ended)

    def progressed(self, progress: Progress) -> None:
        """The search for a conflict has a clock of its own, which starts again from 0."""
        if not 0.0 <= progress.seconds - self._last < LINE_SECONDS:
            self._last = progress.seconds
            self.say(str(progress))

    def stage_ended(self, stage: Stage) -> None:
        self.say(stage_in_words(stage))

    def ended(self, result: Result) -> Result:
        known = (("objective", result.objective), ("bound", result._bound))
        numbers = "".join(f", {name} {value:.10g}" for name, value in known if value is not None)
        self.say(f"{result.status} after {result.seconds:.3f} s{numbers}")
        return result


def _to_the_logger(line: str) -> None:
    """A log that was asked for is seen: it goes to standard error if the program has set up no logging."""
    logger = logging.getLogger("formalsimplex")
    if not logger.hasHandlers():
        print(f"formalsimplex: {line}", file=sys.stderr, flush=True)
        return
    if logger.level == logging.NOTSET:
        logger.setLevel(logging.INFO)
    logger.info("%s", line)
