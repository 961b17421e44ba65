"""Builds the parser, runs one command, and turns whatever happens into an exit status."""

from __future__ import annotations

import argparse
import logging
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import takewhile
from typing import Any

from .. import __version__
from .._errors import (
    CertificateError,
    InputError,
    LatticeNMFError,
    NotFoundError,
    ReadingWarning,
    RoundingWarning,
    VerificationError,
)
from .._results.inputs import NOTES
from .._runtime.streams import command_streams
from .families import with_attached_interval
from .help import command_modules, overview
from .messages import with_flags
from .writing import with_explicit_normalize

_EPILOG = """\
A MATRIX is a file, - for standard input, or a quoted literal such as "1 2; 3 4".
Flags and printed text count rows and columns from 1; JSON counts from 0.
Exit status: 0 done, 1 a check failed or nothing was found, 2 bad input or a failed write.
latticenmf COMMAND --help lists a command's flags."""

# Exit statuses. The last two are the shells' 128 + SIGINT and 128 + SIGPIPE.
_CHECK_FAILED = 1
_BAD_INPUT_OR_WRITE = 2
_INTERRUPTED = 130
_BROKEN_PIPE = 141

# How a line of usage writes a positional argument, by its `nargs`.
_USAGE_FORMS = {"?": "[{}]", "+": "{} ..."}


class _CommandParser(argparse.ArgumentParser):
    """The parser of one command. It notes its positional arguments as they are added."""

    def __init__(self, **settings: Any) -> None:
        self._words: list[str] = []
        super().__init__(**settings)

    def add_argument(self, *names: Any, **settings: Any) -> argparse.Action:
        action = super().add_argument(*names, **settings)
        if not action.option_strings:
            self._words.append(_USAGE_FORMS[str(action.nargs)].format(action.metavar))
        return action

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        """As argparse's, with the long names of the flags that were given as `flags`.

        The values cannot tell that, since a flag may be given with its default.
        """
        arguments, unknown = super().parse_known_args(args, namespace)
        flags = map(self._long_flag, takewhile("--".__ne__, args))
        arguments.flags = list(dict.fromkeys(filter(None, flags)))
        return arguments, unknown

    def _long_flag(self, word: str) -> str | None:
        """The flag in a word such as --seed=1 or -j2, by its long name; or None if it has none."""
        flag = word.partition("=")[0] if word.startswith("--") else word[:2]
        action = self._option_string_actions.get(flag)
        if action is None:
            return None
        return flag if flag.startswith("--") else max(action.option_strings, key=len)

    def short_usage(self) -> str:
        """The flags follow in their groups, so the first line need not list them."""
        return " ".join(["%(prog)s", *self._words, "[flags]"])


def _parsers() -> tuple[argparse.ArgumentParser, dict[str, argparse.ArgumentParser]]:
    """The parser of the whole command line, and that of each command by its name."""
    parser = argparse.ArgumentParser(
        prog="latticenmf",
        usage="%(prog)s COMMAND [--help] ...",
        description=overview(),
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    subparsers = parser.add_subparsers(
        metavar="COMMAND", prog="latticenmf", help=argparse.SUPPRESS, parser_class=_CommandParser
    )
    for name, module in command_modules().items():
        summary, example = module.HELP.summary, module.HELP.example
        # Without abbreviations, a new flag can never break a script that used an old one.
        command = subparsers.add_parser(
            name,
            epilog=f"example: latticenmf {example}",
            description=f"{summary[0].upper()}{summary[1:]}.",
            allow_abbrev=False,
        )
        module.add_arguments(command)
        command.usage = command.short_usage()
        command.set_defaults(run=module.run)
    return parser, dict(subparsers.choices)


def commands() -> dict[str, argparse.ArgumentParser]:
    """Each command's parser, by its name."""
    return _parsers()[1]


class _NotePrinter(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        _say(f"note: {record.getMessage()}")


@contextmanager
def _remarks_on_stderr() -> Iterator[None]:
    """While it lasts, each note and warning goes to standard error as a plain line."""
    handler = _NotePrinter()
    NOTES.addHandler(handler)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", RoundingWarning)
            warnings.simplefilter("always", ReadingWarning)
            warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
            yield
    finally:
        NOTES.removeHandler(handler)


def _say(message: str) -> None:
    print(with_flags(message), file=sys.stderr)


def _run(words: Sequence[str]) -> int:
    """Parse the words and run their command. Without a command, print the overview."""
    parser, _ = _parsers()
    try:
        arguments = parser.parse_args(with_attached_interval(with_explicit_normalize(words)))
        if "run" not in arguments:
            parser.print_help(sys.stderr)
            return _BAD_INPUT_OR_WRITE
        with _remarks_on_stderr():
            return int(arguments.run(arguments))
    finally:
        # Also after --help and --version, which leave by SystemExit.
        sys.stdout.flush()


def _exit_status(error: LatticeNMFError) -> int:
    """The status for one of the package's own errors. The order of the tests matters."""
    # This is an `InputError` too, but the input was valid.
    if isinstance(error, NotFoundError):
        return _CHECK_FAILED
    # That includes a certificate that cannot even be read.
    if isinstance(error, InputError):
        return _BAD_INPUT_OR_WRITE
    if isinstance(error, CertificateError | VerificationError):
        return _CHECK_FAILED
    return _BAD_INPUT_OR_WRITE


def main(argv: Sequence[str] | None = None) -> int:
    """Run the words after `latticenmf`, by default those of `sys.argv`, and return the status."""
    with command_streams(sys.stdout, sys.stderr):
        try:
            return _run(sys.argv[1:] if argv is None else argv)
        except LatticeNMFError as error:
            _say(f"latticenmf: {error}")
            return _exit_status(error)
        except KeyboardInterrupt:
            return _INTERRUPTED
        except BrokenPipeError:
            return _BROKEN_PIPE
        except OSError as error:
            _say(f"latticenmf: {error.strerror or error}")
            return _BAD_INPUT_OR_WRITE
        except MemoryError:
            _say("latticenmf: there is not enough memory for this matrix")
            return _BAD_INPUT_OR_WRITE
