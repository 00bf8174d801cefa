"""A command whose help lists its flags in groups, and the groups that several commands share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import click

from formalsimplex.io.formats import FORMATS, READERS

WIDEST_FLAG = 26  # A longer one gets a line of its own.

LAYOUT = click.Option(
    ["--layout"],
    type=click.Choice(("condensed", "full")),
    default="condensed",
    metavar="condensed|full",
    help="A full tableau has a column for each variable.",
)
READING = (
    click.Option(["--maximize"], is_flag=True, help="Maximize, whatever the file says."),
    click.Option(["--minimize"], is_flag=True, help="Minimize, whatever the file says."),
    click.Option(["--relax"], is_flag=True, help="Take the LP relaxation of an integer model."),
    click.Option(["--format"], type=click.Choice(FORMATS), metavar="NAME", help=f"One of {', '.join(FORMATS)}."),
    click.Option(["--reader"], type=click.Choice(READERS), metavar="NAME", help=f"One of {', '.join(READERS)}."),
)


class GroupedCommand(click.Command):
    """`groups` holds the flags under their headings."""

    def __init__(self, *arguments: Any, groups: Mapping[str, Sequence[click.Option]], **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self._groups = groups
        self.params += [flag for group in groups.values() for flag in group]

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, group in self._groups.items():
            with formatter.section(title):
                formatter.write_dl([_entry(flag, ctx) for flag in group], col_max=WIDEST_FLAG)


def _entry(flag: click.Option, ctx: click.Context) -> tuple[str, str]:
    """A flag's usage and its help, without click's note of a number's range."""
    usage, _ = flag.get_help_record(ctx) or ("", "")
    return usage, flag.help or ""
