"""The `fsimplex` command. Each subcommand's module is imported only when it is asked for, to start quickly."""

from __future__ import annotations

from importlib import import_module

import click

COMMANDS = ("solve", "compare", "verify", "convert", "generate")


class LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"formalsimplex.cli.{cmd_name}").command
        return command


@click.group(cls=LazyGroup)
def main() -> None:
    """Solve linear programs, and show the work."""
