"""The pictures of `--plot`. Most modules here need matplotlib, which is optional: call `plot_format` first."""

import os

from formalsimplex.compare.plot import FORMATS


def check_path(path: str) -> None:
    if os.path.splitext(path)[1].lower().removeprefix(".") not in FORMATS:
        raise ValueError(f"{path}: a plot's name must end in .png or .svg")
