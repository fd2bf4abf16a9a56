"""Finds the command, runs it, and turns whatever stops it into one line and an exit code."""

from __future__ import annotations

import argparse
import contextlib
import errno
import io
import os
import shlex
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from dflpb._base.errors import InputError, InputWarning
from dflpb._base.validation import suggestion
from dflpb._cli import console, signals
from dflpb._version import __version__

# Each is a module beside this one, with add_arguments(parser) and run(args) -> int.
COMMANDS = {
    "solve": "find a layout for each period that fits the budget",
    "bound": "prove how little any plan can cost",
    "check": "cost a plan of your own, and test it against the rules",
    "compare": "run several methods on the same problems",
    "frontier": "show what each size of budget buys",
    "sensitivity": "show how the plan and its cost respond to changed data",
    "uncertainty": "plan for flows that are not known for sure",
    "inspect": "show what was read from a problem's files",
    "convert": "write a problem in another format",
    "template": "write a workbook to fill in",
}

FAILED = 1
BAD_INPUT = 2
BROKEN_PIPE = 141  # what a shell reports of a program that SIGPIPE ended


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    with signals.handled(then_exit=arguments is None), warnings.catch_warnings():
        warnings.simplefilter("default", InputWarning)
        warnings.showwarning = lambda message, *_, **__: console.warn(str(message))
        try:
            code = _run(list(sys.argv[1:] if arguments is None else arguments))
            if sys.stdout is not None:
                sys.stdout.flush()
            return code
        except KeyboardInterrupt:
            console.note("interrupted")
            return signals.exit_code()
        except BrokenPipeError:
            _drop_unwritten_output()
            return BROKEN_PIPE
        except InputError as error:
            return _fail(str(error), BAD_INPUT)
        except OSError as error:
            _drop_unwritten_output()
            # Windows has one error for a closed pipe and for a name that no file can have.
            is_invalid = sys.platform == "win32" and error.errno == errno.EINVAL
            if is_invalid and not error.filename:
                return BROKEN_PIPE
            wrong_name = is_invalid or isinstance(
                error, FileNotFoundError | IsADirectoryError | NotADirectoryError
            )
            return _fail(_describe(error), BAD_INPUT if wrong_name else FAILED)
        except MemoryError:
            return _fail("out of memory; try fewer --threads or a smaller problem", FAILED)
        except ImportError as error:  # an optional extra; its message says what to install
            return _fail(str(error), FAILED)


def _run(arguments: list[str]) -> int:
    try:
        if not arguments or arguments[0].startswith("-"):
            overview = _overview()
            overview.parse_args(arguments)
            overview.print_help(sys.stderr)
            return BAD_INPUT
        name, *rest = arguments
        if name not in COMMANDS:
            hint = suggestion(name, COMMANDS)
            if not hint and os.path.exists(name):
                hint = f"; did you mean 'dflpb solve {name}'?"
            raise InputError(f"{name!r} is no command{hint or '; dflpb --help lists them'}")
        command = import_module(f"dflpb._cli.{name}")
        args = _parse(name, command_parser(name), rest)
        args.command_line = shlex.join(["dflpb", *arguments])
    except SystemExit as request:  # --help and --version
        return int(request.code or 0)
    return int(command.run(args))


def command_parser(name: str) -> Parser:
    # No abbreviations: one that works today would break when a flag is added.
    summary = COMMANDS[name]
    parser = Parser(f"dflpb {name}", description=f"{summary.capitalize()}.", allow_abbrev=False)
    import_module(f"dflpb._cli.{name}").add_arguments(parser)
    return parser


def _parse(name: str, parser: Parser, arguments: list[str]) -> argparse.Namespace:
    args, unknown = parser.parse_known_args(arguments)
    if unknown:
        word = next((word for word in unknown if word.startswith("-")), None)
        if word is None:
            parser.error(f"unexpected argument {unknown[0]!r}")
        flag = word.partition("=")[0]
        flags = [flag for action in parser._actions for flag in action.option_strings]  # noqa: SLF001
        raise InputError(f"{name} has no option {flag}{suggestion(flag, flags)}")
    return args


def _overview() -> Parser:
    listing = "\n".join(f"  {name:<13}{summary}" for name, summary in COMMANDS.items())
    parser = Parser(
        "dflpb",
        usage="dflpb COMMAND [ARGUMENTS]",
        description="Plans where a plant's departments stand in each period, within a budget "
        f"for moves.\n\ncommands:\n{listing}",
        epilog="'dflpb COMMAND --help' describes a command's arguments.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"dflpb {__version__}")
    return parser


def _fail(message: str, code: int) -> int:
    console.note(f"error: {message}")
    return code


def _describe(error: OSError) -> str:
    if error.strerror and error.filename:
        return f"{error.filename}: {error.strerror}"
    return error.strerror or str(error)


def _drop_unwritten_output() -> None:
    """Or else Python would try to write it again as it exits, and print a traceback."""
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        with contextlib.suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), sys.stdout.fileno())
