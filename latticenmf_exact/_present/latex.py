"""Documents as complete LaTeX files, which need only amsmath, geometry and graphicx."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from unicodedata import normalize

from .._formats.text.exports.latex_arrays import IN_TEXT, SYMBOLS
from .displays import ShownMatrix, shown_matrix
from .document import (
    Code,
    Display,
    Document,
    Heading,
    Items,
    Tabular,
    Written,
    shortened,
    translate,
    written_parts,
)
from .formulas import Part, parts
from .paging import LONGEST_ENTRY, LONGEST_FORMULA, rows_by_page, tiles
from .terminal import plain
from .variables import as_set

# Text that has a long word may break after every piece of a word. The lengths are simply chosen:
# the first above that of an ordinary word, and the second small enough to fill a line well.
_LONG_WORD = re.compile(r"\S{30}")
_PIECE_OF_WORD = re.compile(r"(\S{8})")
# TeX limits the length of a line of its input, so a long line ends at its next space.
_LONG_INPUT_LINE = re.compile(r"(.{2000,}?) ")

# An integer in these may be shortened, with dots in its middle.
_FRACTION = re.compile(r"([\d…]*\d)/(\d[\d…]*)")
_ROOT = re.compile(r"√([\d…]+)")

# What pdfLaTeX's default fonts have beyond ASCII: these letters, and the accents that it can put on
# a Latin letter, in the blocks of Unicode up to Latin Extended-A.
_OWN_LETTERS = "ßæÆœŒøØłŁ"
_ACCENTED_LETTER = re.compile("[A-Za-z][\u0300-\u0304\u0306-\u0308\u030a-\u030c\u0327]")
_LAST_OF_LATIN_EXTENDED_A = "\u017f"

# The blackboard ℚ would need another package.
_IN_MATH = SYMBOLS | {"θ": r"\theta", "π": r"\pi", "ℚ": r"\mathbf{Q}"}
_SYMBOL = re.compile(f"[{''.join(_IN_MATH)}]")
# The Greek letters for which LaTeX has a command, any of which may name a parameter.
_GREEK_NAMES = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho
sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega
varepsilon vartheta varphi varrho varsigma"""
_GREEK = dict(zip("αβγδϵζηθικλμνξπρστυϕχψωΓΔΘΛΞΠΣΥΦΨΩεϑφϱς", _GREEK_NAMES.split(), strict=True))

_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,graphicx}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\renewcommand{\arraystretch}{1.4}
\raggedright
% Shrinks what is wider than the page.
\newsavebox{\fitbox}
\newcommand{\fit}[1]{\sbox{\fitbox}{#1}\begin{center}\ifdim\wd\fitbox>\linewidth
  \resizebox{\linewidth}{!}{\usebox{\fitbox}}\else\usebox{\fitbox}\fi\end{center}}
"""
# Quotients of polynomials are taller than fractions, and would touch.
_TALLER_ROWS = "\\renewcommand{\\arraystretch}{1.8}\n"


def _symbols(text: str) -> str:
    # The space ends the command's name.
    return _SYMBOL.sub(lambda symbol: _IN_MATH[symbol[0]] + " ", text)


def _variable(sealed: str) -> str:
    """A parameter's name: one Latin or Greek letter as such, and anything else as text."""
    stem, subscript = as_set(sealed)
    if stem in _GREEK:
        stem = f"\\{_GREEK[stem]} "
    elif not re.fullmatch("[A-Za-z]", stem):
        stem = rf"\text{{{_text(stem)}}}"
    return f"{stem}_{{{subscript}}}" if subscript else stem


def _part(part: Part) -> str:
    """One piece of a formula."""
    match part.kind:
        case "variable":
            return _variable(part.inner)
        case "quotient":
            return rf"\frac{{{formula(part.inner)}}}{{{formula(part.denominator)}}}"
        case "root":
            return rf"\sqrt{{{formula(part.inner)}}}"
        case "exponent":
            return f"^{{{_symbols(part.inner)}}}"
        case "cosine":
            return rf"\cos({_symbols(part.inner)})"
        case "brackets":
            return f"({formula(part.inner)})"
    text = _FRACTION.sub(r"\\frac{\1}{\2}", part.inner)
    return _symbols(_ROOT.sub(r"\\sqrt{\1}", text))


def formula(text: str) -> str:
    """A formula of the markup, such as "β(2) = 3/4 P_1", for LaTeX's mathematics mode."""
    if text.isdecimal():
        return text
    return "".join(map(_part, parts(text))).strip()


def _text(text: str) -> str:
    """Plain text, escaped for LaTeX's text mode."""
    return "".join(IN_TEXT.get(c, c) for c in text)


def _inline(markup: str) -> str:
    return translate(markup, _text, lambda text: f"${formula(text)}$")


def _label(markup: str) -> str:
    return rf"\text{{{_inline(markup)}}}"


def array(shown: ShownMatrix) -> str:
    """The matrix for mathematics mode: in brackets, or with rules beside its labels."""
    rows = [[formula(x) for x in row] for row in shown.rows]
    alignment = "r" * len(rows[0])
    if shown.row_labels:
        rows = [[_label(name), *row] for name, row in zip(shown.row_labels, rows, strict=True)]
        alignment = "l|" + alignment
    lines = [" & ".join(row) for row in rows]
    if shown.column_labels:
        corner = [""] if shown.row_labels else []
        lines[0] = r"\hline " + lines[0]
        lines.insert(0, " & ".join([*corner, *map(_label, shown.column_labels)]))
    body = f"\\begin{{array}}{{{alignment}}}\n" + " \\\\\n".join(lines) + "\n\\end{array}"
    return body if shown.is_labelled else rf"\left[{body}\right]"


def _breakable_text(text: str) -> str:
    if not _LONG_WORD.search(text):
        return _text(text)
    pieces = [piece for piece in _PIECE_OF_WORD.split(text) if piece]
    return r"\allowbreak{}".join(map(_text, pieces))


def _breakable_math(text: str) -> str:
    return "$" + formula(shortened(text)).replace(", ", r",\allowbreak ") + "$"


def _paragraph(markup: str) -> str:
    """Running text, in which no word and no number is wider than the page."""
    return _LONG_INPUT_LINE.sub("\\1\n", translate(markup, _breakable_text, _breakable_math))


def _table(table: Tabular) -> Iterator[str]:
    """A tabular for each page; or a paragraph for each row, if an entry is too long for that."""
    header, rows = table.header, table.rows
    if any(len(plain(entry)) > LONGEST_ENTRY for row in rows for entry in row):
        lines = [header, *rows] if any(header) else rows
        for line in lines:
            yield r"\quad ".join(map(_paragraph, line))
        return

    alignment = ("r" if table.numeric else "l") * len(header)
    top = _table_row(header) + "\\hline\n" if any(header) else ""
    for page in rows_by_page(len(rows)):
        body = "".join(map(_table_row, rows[page]))
        yield f"\\fit{{\\begin{{tabular}}{{{alignment}}}\n{top}{body}\\end{{tabular}}}}"


def _table_row(row: Sequence[str]) -> str:
    # The braces keep an entry that begins with [ or * from being read as an option of \\.
    return "{}" + " & ".join(map(_inline, row)) + " \\\\\n"


def _matrix(display: Display, abridge: bool) -> Iterator[str]:
    """A matrix with its name. One that no page holds comes in parts, such as V[1:36, 17:32]."""
    shown = shown_matrix(display, abridge, longest_formula=LONGEST_FORMULA)
    if not shown.rows:
        yield _inline(f"${display.name}$ is {shown.remark}.")
        return
    pages = tiles(shown)
    for rows, columns, part in pages:
        name = formula(display.name)
        if len(pages) > 1:
            name += f"[{rows.start + 1}{{:}}{rows.stop}, {columns.start + 1}{{:}}{columns.stop}]"
        remark = f" ({_text(part.remark)})" if part.remark else ""
        yield f"\\fit{{$\n{name} = {array(part)}\n${remark}}}"


def _block(block: Written, abridge: bool) -> str:
    """One block as LaTeX. A heading of level 1 starts a new page."""
    match block:
        case Heading(text, level):
            new_page = "\\clearpage\n" if level == 1 else ""
            command = "sub" * (level - 1) + "section"
            return f"{new_page}\\{command}*{{{_inline(text)}}}"
        case Items(texts):
            items = "".join(f"\\item{{}} {_paragraph(text)}\n" for text in texts)
            return f"\\begin{{itemize}}\\raggedright\n{items}\\end{{itemize}}"
        case Code(text):
            # Only these very characters end the environment, so with a space they are inert.
            inert = text.replace(r"\end{verbatim}", r"\end {verbatim}")
            return f"\\begin{{verbatim}}\n{inert}\n\\end{{verbatim}}"
        case Tabular():
            return "\n\n".join(_table(block))
        case Display():
            return "\n\n".join(_matrix(block, abridge))
    return _paragraph(block)


def _has_glyph(c: str) -> bool:
    """Whether pdfLaTeX's default fonts have this letter, or can build it with an accent."""
    if c.isascii() or c in _OWN_LETTERS:
        return True
    return c <= _LAST_OF_LATIN_EXTENDED_A and bool(_ACCENTED_LETTER.fullmatch(normalize("NFD", c)))


def _stand_in(c: str) -> str:
    """A line of the preamble that makes pdfLaTeX print a character's code, such as [U+0416].

    Without it, pdfLaTeX stops at a character that its fonts lack. XeLaTeX and LuaLaTeX do not
    define the command, and use the character itself.
    """
    code = f"{ord(c):04X}"
    declaration = rf"\DeclareUnicodeCharacter{{{code}}}{{[U+{code}]}}"
    return rf"\ifdefined\DeclareUnicodeCharacter{declaration}\fi" + "\n"


def to_latex(document: Document, abridge: bool) -> str:
    """A whole file, from the preamble to the end of the document."""
    body = "\n\n".join(_block(block, abridge) for block in written_parts(document))
    stand_ins = "".join(_stand_in(c) for c in sorted(set(body)) if not _has_glyph(c))
    has_functions = any(isinstance(block, Display) and block.is_parametric for block in document)
    spacing = _TALLER_ROWS if has_functions else ""
    return f"{_PREAMBLE}{spacing}{stand_ins}\\begin{{document}}\n\n{body}\n\n\\end{{document}}\n"
