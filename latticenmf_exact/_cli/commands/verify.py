"""`latticenmf verify`: are these printed factors, or this certificate, right?"""

from __future__ import annotations

import argparse
import re
from pathlib import Path
from typing import Any

from ..._certificates.checking import checker_of, load_certificate
from ..._claims.api import FactorsCheck, check_certificate, check_factors
from ..._errors import InputError
from ..._formats.files import read_file, read_stream, write_file
from ..._formats.grid import Table
from ..._formats.options import Options
from ..._formats.read import as_path
from ..._formats.text.decode import decode
from ..._results.inputs import read_table
from .. import families, inputs, reading, writing
from ..help import Help, Question

HELP = Help(
    Question.CHECKS,
    place=1,
    summary="check claimed factors A F V exactly, or a certificate",
    example='verify "2 2" "sqrt(2)" "sqrt(2) sqrt(2)"',
)

# Signs in the text of a JSON object, which may be too broken to parse.
_KEY_OF_FLOAT_FACTOR = re.compile(r'"[WH]"\s*:')
_KEY_OF_CERTIFICATE = re.compile(r'"(?:format|version|claims)"\s*:')
_MATRIX_AFTER_KEY = re.compile(r'"\s*:\s*\[\s*\[')


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the inputs, with --decimals for factors and --copy-checker for a certificate."""
    parser.add_argument(
        "inputs",
        nargs="+",
        metavar="INPUT",
        help="a certificate; or A, F and V, in three files or in one",
    )
    writing.add_output(parser, FactorsCheck._FORMATS)
    parser.add_argument(
        "--decimals",
        type=int,
        metavar="N",
        help="F and V were rounded to N decimals (default: as written)",
    )
    parser.add_argument(
        "--copy-checker",
        metavar="FILE",
        help="write the certificate's stand-alone checker to this new file",
    )
    families.add_where(parser, 'verify "1 a; 1 2*a-1" "1 0; 1 a-1" "1 a; 0 1" --where "a >= 1"')
    reading.add_reading(parser)


def _read_a(source: Any, options: Options) -> Table:
    return read_table(source, options, rounding=False, role="A")


def _text_of_only_input(arguments: argparse.Namespace) -> str:
    """The text of the one input, to tell what it is.

    Standard input and pipes can be read only once, so their bytes then replace the word in
    `arguments.inputs`.
    """
    limits = reading.limits(arguments)
    word: str = arguments.inputs[0]
    if word == "-":
        data = read_stream(inputs.source(word), limits)
        arguments.inputs[0] = data
    elif path := as_path(word):
        try:
            data = read_file(path, limits)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        if not path.is_file():
            arguments.inputs[0] = data
    else:
        return word
    return decode(data, None, []) if isinstance(data, bytes) else data


def _is_certificate(text: str, arguments: argparse.Namespace) -> bool:
    """Whether to check this input as a certificate, and not as a file that holds A, F and V.

    Any JSON object is taken for one, even if it is broken, unless it is a plain holder of matrices.
    """
    if not text.lstrip().startswith("{"):
        return False
    if len(arguments.select) > 1 or _KEY_OF_FLOAT_FACTOR.search(text):
        return False
    if _KEY_OF_CERTIFICATE.search(text):
        return True
    return len(_MATRIX_AFTER_KEY.findall(text)) < 3


def _verify_certificate(arguments: argparse.Namespace) -> int:
    """Write what the certificate proves. One that fails its check raises an error."""
    limits = reading.limits(arguments)
    certificate = load_certificate(arguments.inputs[0], limits)
    if arguments.copy_checker is not None:
        if Path(arguments.copy_checker).exists():
            raise InputError(f"{arguments.copy_checker} already exists")
        checker_file = Path(str(checker_of(certificate).__file__))
        write_file(arguments.copy_checker, checker_file.read_bytes())
    writing.emit(check_certificate(certificate, limits=limits), arguments)
    return 0


def _verify_factors(arguments: argparse.Namespace) -> int:
    """Check claimed factors, whose entries may have roots. The status is 1 unless they pass."""
    if arguments.copy_checker is not None:
        raise InputError("--copy-checker goes with a certificate")
    options = inputs.with_roots(arguments)
    a, f, v = inputs.matrix_and_factors(arguments, "FV", options, _read_a)
    check = check_factors(a, f, v, decimals=arguments.decimals, limits=options.limits)
    writing.emit(check, arguments)
    return 0 if check.ok else 1


def run(arguments: argparse.Namespace) -> int:
    """Check a family's factors, a certificate, or the factors of one matrix."""
    writing.output_format(arguments)
    if families.is_asked(arguments):
        check = families.check(arguments)
        writing.emit(check, arguments)
        return 0 if check.ok else 1
    has_one_input = len(arguments.inputs) == 1 and arguments.example is None
    if has_one_input and _is_certificate(_text_of_only_input(arguments), arguments):
        return _verify_certificate(arguments)
    return _verify_factors(arguments)
