"""LaTeX's matrix, array and tabular environments.

What stands next to a matrix in its formula is applied, or doubted, or refused.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..._errors import InputError
from ..grid import SEALED, Grid, Named, by_name, shown, unsealed
from ..numbers.formula_grammar import is_arithmetic, names_in_text
from ..numbers.letters import NAME
from ..numbers.numerals import DASH, MINUS, MINUS_SIGNS, is_numeral, without_dash_markup
from ..numbers.radicals import has_root, sealed
from ..options import Options
from ..tables.layout import find_layout
from ..tables.margins import Line
from .latex_factor import check_no_sign, leading_factor
from .lines import Source, joined, worded

_OPENING = re.compile(r"\\begin\s*\{((?:[pbBvV]?(?:small)?matrix|array|tabular)\*?)\}")

_BRACED = r"\{((?:[^{}]|\{[^{}]{0,50}\}){0,200000})\}"
_ARGUMENT = rf"\s*(?:{_BRACED}|([0-9]))"
_FRAC = r"\\(?:[dtcs]|nice)?frac"
_FRACTION = re.compile(rf"{_FRAC}{_ARGUMENT}{_ARGUMENT}")
_ANY_FRACTION = re.compile(rf"{_FRAC}|\\over(?![A-Za-z])")
# A letter that is no part of a command.
_PARAMETER = re.compile(rf"(?<![A-Za-z\\]){NAME}")
_STYLE = re.compile(r"\\(?:mathbf|mathrm|mathit|textbf|boldsymbol|bm|num)\s*\{([^{}]*)\}")
_IGNORED = re.compile(
    r"\\(?:[,;:! ]|q?quad|(?:display|text|script)style|[hv]?phantom\{[^{}]*\}"
    r"|hline|(?:top|mid|bottom)rule|cline\{[^{}]*\})|(?<!\\)[~$]"
)
_TEXT = re.compile(r"\\(?:text|mbox|textrm)\s*\{(.*)\}")
_LEFT_FENCE = r"\\left\s*(?:\\\{|[\[(.|])|\\[bB]igg?[lr]?\s*[\[(]"
_RIGHT_FENCE = r"\\right\s*(?:\\\}|[\]).|])|\\[bB]igg?[lr]?\s*[\])]"
_FENCES = f"{_LEFT_FENCE}|{_RIGHT_FENCE}"
# The fences that hug an environment are its own. Any other is in the group "inner".
_OWN_OR_INNER_FENCE = re.compile(
    rf"(?:(?:{_LEFT_FENCE})(?:\s|\\[,;!])*){{1,3}}(?=\\begin)"
    rf"|\\end\s*\{{[a-zA-Z*]+\}}(?:(?:\s|\\[,;!])*(?:{_RIGHT_FENCE}))+"
    rf"|(?P<inner>{_FENCES})"
)
_WORD = r"(?:(?:a|[A-Z]\.) +)?[^\W\d]{2}"
_OPERATION = re.compile(
    # A dash before a word goes on with the sentence.
    rf"\s*(?:[-−+/*]|{DASH}(?!\s*{_WORD})|{SEALED}|\\(?:cdot|times|sqrt|[dt]?frac))"
)
# These too work on a matrix: further operators, a number, and the denominator of a fraction.
_MATRIX_OPERATION = re.compile(
    r"\s*(?:[×·⋅⊗⊙∘÷^']|\\(?:o(?:times|plus|dot|slash|ver)|circ|div|ast|[bp]?mod|pm|mp)(?![a-z]))"
    r"| *\d+(?![\d.)])"
)
_DENOMINATOR = re.compile(r"\s*\}\s*\{")
# What may stand between a matrix and an operation on it: brackets, thin spaces and an index.
_BETWEEN = re.compile(r"(?:\s*(?:[)\]}]|\\[,;:!}]|\{\}|_\{[^{}]*\}|_\w))*")
# A symbol, a function or a transpose that stands before the matrix in its formula.
_APPLIED = re.compile(
    r"(?:(?<==)\s*(?:[A-Za-z]|\\(?:alpha|beta|gamma|lambda|mu|sigma|rho|theta|(?:var)?epsilon))"
    r"(?:_\w)?(?:\s*\\(?:cdot|times))?|\\(?:exp|log|ln|otimes|odot|circ)|\{\}\^\{?\\?\w+\}?)"
    r"(?:[ (]|\\[,;!])*$"
)
# One dot stands for a zero. Several leave entries out.
_DOT = re.compile(r"\{?\s*(?:\\cdotp?|[.·⋅])\s*\}?")
_ROW_END = re.compile(r"\\\\(?:\[[-\d.]+[a-z]{2}\])?|\\cr\b")
_POWER = re.compile(r"\s*(?:\^\s*(?P<exponent>\{[^{}]*(?:\{[^{}]*\})?\}|\\?\w+)|(?P<prime>'))")
_TRANSPOSE = re.compile(
    r"^[\s{\\!,]*(?:(?:math\w\w|text\w*|rm|sf)[\s{\\]*)?(?:T|t|top|intercal)[\s}]*$"
)
# The characters around a matrix in which its name, its factor or an operation is looked for.
_BEFORE, _AFTER = 200, 60
_NAME = re.compile(
    r"(?P<name>[A-Za-z]\w{0,40})\}?"
    r"(?P<transposed>\^\{?(?:\\math\w\w\s*\{?)?(?:T|\\top|\\intercal)\}{0,2})?\s*&?=[^=$]*$"
)

ESCAPES = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    **{c: "\\" + c for c in "&%$#_{}"},
}
_UNESCAPES = {escape: c for c, escape in ESCAPES.items()}


def _whole_formula(written: str) -> str | None:
    r"""A family's cell, if it is a formula under its markup, or has a letter and a fraction.

    What parses is sealed. Fractions stay, since with a bare slash {1 \over 1+a} would be 1/1+a.
    """
    formula = re.sub(_FRAC, r"\\frac", _STYLE.sub(r"\1", unsealed(written)))
    if not (_ANY_FRACTION.search(formula) and _PARAMETER.search(formula)):
        return sealed(formula) if is_arithmetic(formula) else None
    # A cell is a group itself, so an \over in it needs no braces.
    braced = f"{{{formula}}}"
    if names_in_text(braced):
        return sealed(braced)
    return sealed(formula) if names_in_text(formula) else formula


def plain_cell(written: str, in_family: bool = False) -> str:
    """One cell as plain text: without its styles and spaces, and with p/q for a fraction."""
    if "\\" not in written and "{" not in written and "$" not in written and "~" not in written:
        formula = _whole_formula(written.strip()) if in_family else None
        return formula or written.strip()
    written = without_dash_markup(_IGNORED.sub(" ", written)).strip()
    written = re.sub(r"^\\multicolumn\{1\}\{[^{}]*\}\{(.*)\}$", r"\1", written)
    if name := _TEXT.fullmatch(written):
        plain = re.sub("|".join(map(re.escape, _UNESCAPES)), lambda m: _UNESCAPES[m[0]], name[1])
        return f"'{plain}" if is_numeral(plain.strip()) else plain
    formula = _whole_formula(written) if in_family else None
    if formula:
        return formula
    if has_root(written):
        return written
    written = _STYLE.sub(r"\1", written).replace("{,}", ",").replace(r"\%", "%")
    written = re.sub(r"\\(?:times|cdot)(?![a-z])", "×", written)
    # As typed, -- is an en dash in text and two signs in a formula, so it is left to be refused.
    is_doubled = re.match(rf"\{{?{MINUS}\s*{MINUS}", written)
    if re.search(r"frac.*×", written):
        return written  # As p/q, the power of ten would join the denominator.
    written = _FRACTION.sub(
        lambda m: f" {(m[1] or m[2] or '').strip()}/{(m[3] or m[4] or '').strip()} ", written
    )
    written = re.sub(r"^\{(.*)\}$", r"\1", written.strip()).replace(r"\over", "/")
    written = re.sub(r"^(?:\{\})?\^\{?(\d+)\}?\s*/\s*_\{?(\d+)\}?$", r"\1/\2", written)
    written = re.sub(rf"^([{MINUS_SIGNS}+]) ", r"\1", " ".join(written.split()))
    # The signs before a fraction and in its numerator cancel.
    return written if is_doubled else re.sub(rf"^{MINUS}{{2}}", "+", written)


def _rule_weight(row: str) -> int:
    r"""How heavy the rule above a row is. A \midrule counts as a double \hline."""
    return row.count("\\hline") + (2 if "\\midrule" in row else 0)


def _lines(written: list[str], is_table: bool, plain: Callable[[str], str]) -> list[Line]:
    """The rows as cells. A rule under the first or second of them marks a header."""
    rows = [(row, [plain(cell) for cell in re.split(r"(?<!\\)&", row)]) for row in written]
    rows = [(row, cells) for row, cells in rows if cells != [""]]
    lines = [Line(i, cells) for i, (_, cells) in enumerate(rows, 1)]
    under = [_rule_weight(row) for row, _ in rows[1:]]
    # A rule that stands under every row marks none. In an array, one may only part the blocks.
    if not any(under[:2]) or (set(under) == {1} and lines[0].cells[0]):
        return lines
    if under[0]:
        lines[0].ruled = is_table or not lines[0].cells[0]
    elif is_table and len(lines[1].filled) < len(lines[1].cells) and not lines[1].cells[-1]:
        # pandas names the index on a line of its own.
        side = len(lines.pop(1).filled)
        lines[0] = Line(1, [""] * side + lines[0].cells[side:], known_header=True)
    return lines


def _is_transposed(before: str, after: str, is_table: bool) -> bool:
    """Whether the text after a matrix transposes it. Any other operation is refused."""
    # After a brace that is drawn over or under the matrix, ^ sets a caption.
    is_bare = not (is_table or re.search(r"brace\s*\{\s*$", before))

    def next_part(text: str) -> str:
        between = _BETWEEN.match(text)
        return text[between.end() :] if between and is_bare else text

    rest = next_part(after)
    power = _POWER.match(rest)
    transposed = False
    if power and (power["prime"] or _TRANSPOSE.search(power["exponent"])):
        transposed, rest = True, next_part(rest[power.end() :])
    is_operation = _POWER.match(rest) or _OPERATION.match(without_dash_markup(rest))
    if is_operation or (is_bare and (_MATRIX_OPERATION.match(rest) or _DENOMINATOR.match(after))):
        raise InputError(
            f"{shown(after.strip()[:12])} follows the matrix; expressions are not evaluated"
        )
    return transposed


def _zeros_for_dots(rows: list[str]) -> tuple[list[str], list[str], list[str]]:
    """The rows with 0 for each lone dot, a note on that, and a doubt if dots fill a line."""
    cells = [re.split(r"(?<!\\)&", row) for row in rows]
    dots = [[bool(_DOT.fullmatch(_IGNORED.sub(" ", x).strip())) for x in row] for row in cells]
    # In the corner above a rule, the dot is the sign of a multiplication table.
    is_corner = dots[0][0] and len(rows) > 1 and _rule_weight(rows[1]) > 0
    if is_corner or not any(map(any, dots)):
        return rows, [], []
    written = [
        "&".join(
            re.sub(r"\\cdotp?|[.·⋅]", "0", cell) if is_dot else cell
            for cell, is_dot in zip(row, marks, strict=True)
        )
        for row, marks in zip(cells, dots, strict=True)
    ]
    whole = [marks for marks in dots if len(marks) == len(dots[0])]
    doubts = []
    if any(len(line) > 1 and all(line) for line in (*whole, *zip(*whole, strict=True))):
        doubts.append(
            "a whole row or column of dots was read as zeros; if it stands for entries that were "
            "left out, write them"
        )
    return written, ["each lone dot was read as 0"], doubts


def _grid(kind: str, body: str, before: str, after: str, options: Options) -> Grid:
    """The body of an environment of this kind, with what the text around it does to it."""
    # The alignment of the columns comes first.
    if kind.startswith(("array", "tabular")):
        body = re.sub(rf"^\s*(?:\[[tbc]\])?\s*{_BRACED}", "", body)
    elif kind.endswith("*"):
        body = re.sub(r"^\s*\[[lcr]\]", "", body)
    is_table = kind.startswith("tabular")
    rows, notes, doubts = _ROW_END.split(body), list[str](), list[str]()
    if not is_table:  # There a dot marks a missing value.
        rows, notes, doubts = _zeros_for_dots(rows)
    plain = partial(plain_cell, in_family=options.parameter is not None)
    lines = _lines(rows, is_table, plain)
    transposed = _is_transposed(before, after, is_table)
    may_have_labels = (
        is_table
        or re.search(r"\\(?:text|mbox)", body)
        or any(line.cells[0] == "" and line.ruled for line in lines)
        or options.header
        or options.label_column
    )
    if may_have_labels:
        grid = find_layout(lines, options)
    else:
        grid = Grid([line.cells for line in lines], may_have_commas=True)
    factor = None if is_table else leading_factor(before, plain)
    if factor is None:
        check_no_sign(before)
    applied = None if is_table else _APPLIED.search(before)
    if applied:
        doubts.append(f"{shown(applied[0].strip())} stands before the matrix, and was not applied")
    grid.notes += notes
    grid.doubts += doubts
    return replace(grid, factor=factor, transposed=transposed)


def _name(before: str) -> str | None:
    """What the equation calls the matrix. Every mark of a transpose is written as ^T."""
    found = _NAME.search(before)
    if found is None:
        return None
    return f"{found['name']}^T" if found["transposed"] else found["name"]


def _without_fences(text: str, in_family: bool) -> str:
    r"""The text without \left( and its like. Those that may group a formula become brackets."""

    def kept(fence: re.Match[str]) -> str:
        if not fence["inner"]:
            return fence[0]
        # Without them, 2\left(3\right) would be 23.
        follows_digit = text[max(fence.start() - 2, 0) : fence.start()].rstrip()[-1:].isdecimal()
        is_product = follows_digit and re.fullmatch(_LEFT_FENCE, fence[0])
        return fence[0][-1].strip(".") if in_family or is_product else ""

    return re.sub(_FENCES, "", _OWN_OR_INNER_FENCE.sub(kept, text))


def read_latex(source: Source, options: Options) -> Named | None:
    """Each environment, under the name that its equation gives it; or the bare rows of one."""
    if any("\\begin" in text and _OPENING.search(text) for _, text in worded(source)):
        text = joined(source)
    elif "&" in source[0][1] and "\\\\" in source[0][1]:
        text = f"\\begin{{matrix}}{joined(source)}\n\\end{{matrix}}"
    else:
        return None
    text = re.sub(r"(?<!\\)%.*", "", text.replace("\\\\", "\\\\ "))
    text = _without_fences(text, options.parameter is not None).replace("\\\\ [", "\\\\[")
    found, end = [], 0
    while opening := _OPENING.search(text, end):
        closing = re.compile(rf"\\end\s*\{{{re.escape(opening[1])}\}}").search(text, opening.end())
        if closing is None:
            raise InputError(f"the environment {opening[1]} is never closed")
        body = text[opening.end() : closing.start()]
        if _OPENING.search(body):
            raise InputError("a matrix inside a matrix is not read; write out the entries")
        before = text[max(end, opening.start() - _BEFORE) : opening.start()]
        end = closing.end()
        after = text[end : end + _AFTER]
        found.append((_name(before), partial(_grid, opening[1], body, before, after, options)))
    return by_name(found)
