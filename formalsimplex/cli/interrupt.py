"""Ctrl-C as a request: it breaks into long work, and never into the printing of an answer."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


class Interrupt:
    """Within `held`, a first Ctrl-C only sets `requested`, and a second raises KeyboardInterrupt."""

    def __init__(self) -> None:
        self.requested = False

    @contextmanager
    def held(self) -> Iterator[None]:
        with handling_ctrl_c(self._note):
            yield

    @contextmanager
    def allowed(self) -> Iterator[None]:
        """Raise KeyboardInterrupt as Python does, and at once if one is waiting."""
        try:
            with handling_ctrl_c(self._break_in):
                if self.requested:
                    raise KeyboardInterrupt
                yield
        except KeyboardInterrupt:
            self.requested = True
            raise

    def _break_in(self, *_: object) -> None:
        self.requested = True  # The work may catch the exception, and return what it has.
        raise KeyboardInterrupt

    def _note(self, *_: object) -> None:
        if self.requested:
            raise KeyboardInterrupt
        self.requested = True


@contextmanager
def handling_ctrl_c(handler: Any) -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():  # Signals reach no other thread.
        yield
        return
    before = signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
