"""`formalsimplex.compare`, and what it returns."""

from __future__ import annotations

import io
import math
import numbers
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import click

from formalsimplex.base.lazy import lazy_module
from formalsimplex.cli import flags, terminal
from formalsimplex.cli.racing.files import Files
from formalsimplex.cli.racing.heats import check_rules, failures, heats_of, raced
from formalsimplex.comparison.race import Conditions, Outcome
from formalsimplex.comparison.racers import racers_of
from formalsimplex.comparison.standings import disagreements, records
from formalsimplex.driver.arguments import check_options
from formalsimplex.model.model import Model
from formalsimplex.model.result_dict import SCHEMA

if TYPE_CHECKING:
    from rich import console as rich_console

    from formalsimplex.cli.report import race as report
else:
    rich_console = lazy_module("rich.console")
    report = lazy_module("formalsimplex.cli.report.race")

Path: TypeAlias = str | os.PathLike[str]
REPORT_WIDTH = 120


class Comparison:
    """What a race has found. `runs` has a record for each solve, and `agree` is False if two verdicts differ.

    `str` gives the report of the command.
    """

    def __init__(self, outcomes: Sequence[Outcome], conditions: Conditions) -> None:
        self._outcomes, self._conditions = outcomes, conditions
        self.runs, self.agree = records(outcomes, conditions), not disagreements(outcomes)

    def to_dict(self) -> dict[str, Any]:
        """Return the object that `fsimplex compare --json` prints."""
        settings = {key: value for key, value in self._conditions._asdict().items() if key != "racers"}
        return {"schema": SCHEMA, "agree": self.agree, **settings, "runs": self.runs}

    def __repr__(self) -> str:
        labels = ", ".join(racer.label for racer in self._conditions.racers)
        return f"<Comparison of {labels}: {terminal.counted(len(self.runs), 'solve')}>"

    def __str__(self) -> str:
        text = io.StringIO()
        plain: dict[str, Any] = dict.fromkeys(
            ("markup", "emoji", "highlight", "force_jupyter", "force_terminal"), False
        )
        if self._outcomes:
            report.print_report(
                rich_console.Console(file=text, width=REPORT_WIDTH, **plain), self._outcomes, self._conditions
            )
        return text.getvalue().rstrip("\n")


def compare(
    models: Model | Path | Iterable[Model | Path] | None = None,
    runs: str | Iterable[Any] | Mapping[str, Any] = ("DS", "FSSE"),
    *,
    sizes: str | Iterable[str | tuple[int, int]] | None = None,
    draws: int | None = None,
    seed: int = 0,
    jobs: int = 1,
    time_limit: float | None = None,
    iteration_limit: int | None = None,
    tableau_form: str = "auto",
    presolve: bool = False,
    textbook: bool = False,
    relax: bool = False,
    csv: Path | None = None,
    plot: Path | None = None,
    profile: Path | None = None,
    table: Path | None = None,
) -> Comparison:
    """Race methods, rules and other solvers, as `fsimplex compare` does.

    The result's `runs` has a record for each solve, `agree` says whether the verdicts agree, `to_dict()` gives the
    command's JSON, and `str` its report. An argument or a rule that cannot be used raises ValueError before the race.
    What goes wrong with one model gives a warning and the status "error". After Ctrl-C, what has ended is returned.

    `models`: models, or their files. With None it is the paper's experiment, on random models.
    `runs`: each is a string as for `--run`, or a pair of a method and a rule, which may be a `PivotRule` or its class.
        The keys of a mapping are labels.
    `sizes`: of the paper's models, each a pair or a string such as "50x75".
    `draws`, `seed`: how many draws of each size (10), or solves of each model (1), and the seed of the first.
    `jobs`: how many models are raced at once. Above 1 a script needs `if __name__ == "__main__"`, and a rule must be
        defined in a file.
    `time_limit`, `iteration_limit`: for each solve. The time is processor time.
    `tableau_form`, `textbook`, `relax`: as in `solve`, for all of our runs.
    `presolve`: let each of our runs be at its best, as in `solve`. Without it they differ only in method and rule.
    `csv`, `plot`, `profile`, `table`: files for the records, for the paper's Figure 1 (.png, .svg), for the performance
        profiles (.png, .svg, .pdf) and for the tables (.tex, .md).
    """
    limit = None if time_limit == math.inf else time_limit
    conditions = Conditions(racers_of(runs), tableau_form, presolve, relax, limit, iteration_limit, textbook)
    check_options(conditions.options._replace(presolve=presolve, seed=seed))
    for name, count in (("draws", 1 if draws is None else draws), ("jobs", jobs)):
        if not (isinstance(count, numbers.Integral) and count >= 1):
            raise ValueError(f"{name} must be a whole number, 1 or more")
    if models is not None and sizes is not None:
        raise ValueError("sizes is for the paper's family: leave it out, or the models")
    named = {} if models is None else _by_name(models)
    files = Files(*(None if file is None else os.fspath(file) for file in (csv, plot, profile, table)))
    try:
        heats = heats_of(named, _sizes(() if sizes is None else sizes), draws, seed)
        files.check([name for name, model in named.items() if model is None])
    except click.UsageError as problem:
        raise ValueError(problem.message) from None
    check_rules(conditions)
    outcomes = raced(heats, conditions, jobs, files)
    for message in dict.fromkeys(message for each in outcomes for message in (*each.warnings, *failures(each))):
        warnings.warn(message, stacklevel=2)
    if len(outcomes) < len(heats):
        warnings.warn(f"interrupted after {len(outcomes)} of {terminal.counted(len(heats), 'model')}", stacklevel=2)
    if outcomes:
        files.write(outcomes, conditions)
    return Comparison(outcomes, conditions)


def _by_name(models: Model | Path | Iterable[Model | Path]) -> dict[str, Model | None]:
    """A file goes by its path, and a model by its name, with a number after it if that is taken."""
    given = [models] if isinstance(models, Model | str | os.PathLike) else list(models)
    if not given:
        raise ValueError("there are no models to race on: give None for the paper's experiment")
    named: dict[str, Model | None] = {}
    paths = {os.fspath(each) for each in given if not isinstance(each, Model)}
    for number, each in enumerate(given, 1):
        if not isinstance(each, Model):
            named[os.fspath(each)] = None
            continue
        name = each.name or "model"
        while name in named or name in paths:
            name += f"-{number}"
        named[name] = each
    return named


def _sizes(sizes: str | Iterable[str | tuple[int, int]]) -> list[tuple[int, int]]:
    listed = sizes.split(",") if isinstance(sizes, str) else sizes
    spelled = ("x".join(map(str, size)) if isinstance(size, tuple | list) else str(size) for size in listed)
    return [flags.Size().convert(size, None, None) for size in spelled]
