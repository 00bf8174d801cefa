"""The `fsimplex` command. Each subcommand's module is imported only when it is asked for, to start quickly."""

from __future__ import annotations

import os
from importlib import import_module

import click

from formalsimplex.cli.terminal import guarded_output, is_compiled, printable
from formalsimplex.version import VERSION

HELP_WIDTH = 110
COMMANDS = ("solve", "pivot", "sweep", "compare", "verify", "inspect", "convert", "generate")


class LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"formalsimplex.cli.commands.{cmd_name}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in COMMANDS and os.path.isfile(args[0]) and not ctx.resilient_parsing:
            ctx.fail(f"{args[0]!r} is a file, not a command. To solve it: fsimplex solve {printable(args[0])}")
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        with guarded_output():
            return super().invoke(ctx)


def show_version(ctx: click.Context, _: click.Parameter, asked: bool) -> None:
    if asked and not ctx.resilient_parsing:
        click.echo(f"fsimplex {VERSION} ({'compiled' if is_compiled() else 'interpreted'})")
        ctx.exit()


@click.group(cls=LazyGroup, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": HELP_WIDTH})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=show_version,
    help="Show the version, and whether the solver is compiled or interpreted.",
)
def main() -> None:
    """Solve linear programs, and show the work.

    \b
    Examples:
      fsimplex solve model.mps
      fsimplex solve homework.lp --steps --exact --rule dantzig

    \b
    Shell completion (or with zsh_source):
      eval "$(_FSIMPLEX_COMPLETE=bash_source fsimplex)"
    """
