"""From the words of the command line to a command's options."""

import argparse
import re
import shutil
from collections.abc import Callable
from importlib import import_module
from typing import Any, NoReturn

from exact_ocrs import __version__
from exact_ocrs.cli.commands import COMMANDS, Command
from exact_ocrs.cli.flags import FLAGS, SHORT_NAMES
from exact_ocrs.errors import InputError
from exact_ocrs.presentation.columns import WIDTH

_PURPOSE = "An exact verifier for contention resolution schemes and prophet inequalities."


def prepared(arguments: list[str]) -> Callable[[], int]:
    """The command that the arguments name, loaded and ready. Calling it runs it, and gives its exit status."""
    try:
        options = parse_arguments(arguments)
    except SystemExit:  # The help, or the version, has been printed.
        return lambda: 0
    name = options.pop("command")
    import_module(f"exact_ocrs.commands.{name}")
    return lambda: COMMANDS[name].run(name, options)


def parse_arguments(arguments: list[str]) -> dict[str, Any]:
    """Only what was given, so that every default is the Python function's own.

    >>> parse_arguments(["solve", "hat:2", "--arrival", "random"])
    {'command': 'solve', 'source': 'hat:2', 'arrival': 'random'}
    """
    parser = _Parser(prog="exact-ocrs", description=_PURPOSE)
    parser.add_argument("--version", action="version", version=f"exact-ocrs {__version__}")
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for command in COMMANDS.values():
        subparser = subparsers.add_parser(command.name, help=command.purpose, description=command.purpose)
        if command.name in arguments:  # Declaring every command's flags would slow each start.
            subparser.take_arguments_of(command)
    return vars(parser.parse_args(arguments or ["--help"]))


class _Formatter(argparse.RawDescriptionHelpFormatter):
    def __init__(self, prog: str) -> None:
        # argparse can overrun its width by a column or two.
        super().__init__(prog, width=min(WIDTH, shutil.get_terminal_size().columns) - 2)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **keys: Any) -> None:
        super().__init__(formatter_class=_Formatter, argument_default=argparse.SUPPRESS, allow_abbrev=False, **keys)
        self._negative_number_matcher = re.compile(r"-[0-9.(]")  # A claim such as -1/2 is no flag.
        self._command: Command | None = None
        self._operand: argparse.Action | None = None

    def take_arguments_of(self, command: Command) -> None:
        self._command = command
        self._operand = self.add_argument("source", **command.operand)
        if command.one_of:
            group = self.add_mutually_exclusive_group(required=True)
            for flag in command.one_of.split():
                group.add_argument(flag, **FLAGS[flag])
        for flag in [*command.flags.split(), "--json"]:
            settings = FLAGS[flag] | command.amended.get(flag, {})
            self.add_argument(*SHORT_NAMES.get(flag, []), flag, **settings)

    def format_help(self) -> str:
        from exact_ocrs.cli.help import epilog, with_file_formats

        if self._operand is not None:
            self._operand.help = with_file_formats(self._operand.help or "")
        self.epilog = epilog(self._command)
        return super().format_help()

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:500]}; see {self.prog} --help")
