"""Formulas and matrices as MathML, which browsers render by themselves."""

from __future__ import annotations

import re
from collections.abc import Iterator
from html import escape

from ..displays import ShownMatrix
from ..document import translate
from ..formulas import parts, pieces_at
from ..variables import as_set, unsealed

# An integer or a decimal, which may be shortened with dots.
_NUMBER = r"\d+(?:[.…]\d+)*"
_TOKEN = re.compile(
    rf"""
      (?P<numerator>{_NUMBER}) / (?P<denominator>{_NUMBER})
    | √ (?P<radicand>{_NUMBER})
    | (?P<number>{_NUMBER})
    | (?P<script>[_^]) (?: \{{ (?P<braced>[^{{}}]*) \}} | (?P<single>\w) )
    | (?P<space>[ ]+)
    | .  # a letter or an operator
    """,
    re.VERBOSE,
)
# The characters that MathML has for these operators.
_OPERATORS = {"-": "−", "Σ": "∑", "·": "⋅"}
_INFIXES = "=+-≤≥,;"
_FENCES = "()[]‖"
_THIN_SPACE = '<mspace width="0.15em"></mspace>'
_TIGHT_SLASH = '<mo lspace="0" rspace="0">/'

# Browsers do not break a formula, so a long one is cut at the spaces after its infix operators.
# The length, in characters, is chosen so that a formula left whole should fit a narrow screen.
_LONGEST_UNBROKEN = 24
_SPACE_AFTER_INFIX = re.compile(r"(?<=[=+≤≥,;]) |(?<= -) ")
_FORMULA_WITH_PUNCTUATION = re.compile(r"<math>(?:(?!</math>).)*</math>[.,:;)]")


def _unseen(sign: str) -> str:
    """A sign that shows only if the tags are stripped, so that 1/2 does not then become 12.

    Jupyter strips them in a notebook that is not trusted.
    """
    return f'<mtext style="display:none">{sign}</mtext>'


def _operator(sign: str, before: list[str], after: str) -> str:
    """An operator, given the elements before it and the text after it. Those decide its spacing."""
    lacks_left_operand = not before or before[-1].endswith("</mo>")
    if sign == "-" and lacks_left_operand and not after.startswith(" "):
        attribute = ' form="prefix"'
    elif sign in _INFIXES:
        attribute = ' form="infix"'
    elif sign in _FENCES:
        attribute = ' stretchy="false"'
    else:
        attribute = ""
    return f"<mo{attribute}>{escape(_OPERATORS.get(sign, sign))}</mo>"


def _fraction(numerator: str, denominator: str) -> str:
    """A fraction, from the elements of its numerator and the formula of its denominator."""
    is_number = re.fullmatch(r"[\d.…]+", denominator)
    below = f"<mn>{denominator}</mn>" if is_number else _grouped(denominator)
    return f"<mfrac>{numerator}<mrow>{_unseen('/')}{below}</mrow></mfrac>"


def _variable(sealed: str) -> str:
    stem, subscript = as_set(sealed)
    name = f"<mi>{escape(stem)}</mi>"
    return f"<msub>{name}<mn>{subscript}</mn></msub>" if subscript else name


def _add_plain(formula: str, found: list[str]) -> None:
    """Add the elements of a piece with no brackets around irrational numbers to those found."""
    for token in _TOKEN.finditer(formula):
        text = token[0]
        if token["script"]:
            # A subscript or a superscript wraps the element before it.
            tag = "msub" if token["script"] == "_" else "msup"
            script = _elements(token["braced"] or token["single"])
            if found[-1] == "<mi>θ</mi>":
                script = _unseen("^") + script
            found[-1] = f"<{tag}>{found[-1]}<mrow>{script}</mrow></{tag}>"
        elif token["numerator"]:
            found.append(_fraction(f"<mn>{token['numerator']}</mn>", token["denominator"]))
        elif token["radicand"]:
            found.append(f"<msqrt>{_unseen('√')}<mn>{token['radicand']}</mn></msqrt>")
        elif token["number"]:
            found.append(f"<mn>{text}</mn>")
        elif token["space"]:
            # Operators bring their own space. Only the factors of a product, as in "2 P", need it.
            previous = formula[token.start() - 1]
            following = formula[token.end() : token.end() + 1]
            if previous.isalnum() and following.isalpha():
                found.append(_THIN_SPACE)
        elif text.isalpha() and text not in _OPERATORS:
            found.append(f"<mi>{text}</mi>")
        else:
            found.append(_operator(text, found, formula[token.end() :]))


def _in_brackets(elements: str) -> str:
    return f"<mrow>{_operator('(', [], '')}{elements}{_operator(')', [], '')}</mrow>"


def _grouped(formula: str) -> str:
    """One element, which shows brackets around it only if the tags are stripped."""
    return f"<mrow>{_unseen('(')}{_elements(formula)}{_unseen(')')}</mrow>"


def _elements(formula: str) -> str:
    """A formula of the markup, such as "β(2) = 3/4 P_1", as a run of MathML elements."""
    found: list[str] = []
    for kind, inner, denominator in parts(formula):
        match kind:
            case "variable":
                found.append(_variable(inner))
            case "quotient":
                found.append(_fraction(_grouped(inner), denominator))
            case "root":
                found.append(f"<msqrt>{_unseen('√')}{_grouped(inner)}</msqrt>")
            case "exponent":
                found[-1] = f"<msup>{found[-1]}<mrow>{_unseen('^')}{_grouped(inner)}</mrow></msup>"
            case "cosine":
                angle = _in_brackets(_elements(inner).replace("<mo>/", _TIGHT_SLASH))
                space = _THIN_SPACE if found and found[-1].endswith("</mn>") else ""
                found.append(f"<mrow>{space}<mi>cos</mi>{angle}</mrow>")
            case "brackets":
                found.append(_in_brackets(_elements(inner)))
            case _:
                _add_plain(inner, found)
    return "".join(found)


def _inline(formula: str) -> str:
    is_long = len(unsealed(formula)) > _LONGEST_UNBROKEN
    pieces = pieces_at(formula, _SPACE_AFTER_INFIX) if is_long else [formula]
    return "<wbr>".join(f"<math>{_elements(piece)}</math>" for piece in pieces)


def sentence(markup: str) -> str:
    """A sentence of markup as HTML, with its formulas in MathML."""
    written = translate(markup, escape, _inline)
    # A line could otherwise begin with the stop that follows a formula.
    return _FORMULA_WITH_PUNCTUATION.sub(r'<span class="tied">\g<0></span>', written)


def _opening_tag(role: str, column: int | None, classes: str) -> str:
    """Of an entry of a table. With a role, it tells the page's script which column it is in."""
    attributes = ""
    if role and column is not None:
        attributes += f' data-{role}="{column}"'
    if classes:
        attributes += f' class="{classes}"'
    return f"<mtd{attributes}>"


def _label(markup: str, role: str = "", column: int | None = None) -> str:
    return f"{_opening_tag(role, column, 'name')}<mtext>{sentence(markup)}</mtext></mtd> "


def _entry_tags(shown: ShownMatrix, role: str) -> list[str]:
    """The opening tag of an entry, for each column shown.

    Labels stand outside the brackets, so with them the first and last entries carry the brackets.
    """
    tags = []
    for k, column in enumerate(shown.columns):
        classes = []
        if shown.is_labelled and k == 0:
            classes.append("first")
        if shown.is_labelled and k == len(shown.columns) - 1:
            classes.append("last")
        tags.append(_opening_tag(role, column, " ".join(classes)))
    return tags


def _rows(shown: ShownMatrix, role: str) -> Iterator[str]:
    """The rows of the table: the column labels if there are any, and then the entries."""
    if shown.column_labels:
        corner = _label("") if shown.row_labels else ""
        labelled = zip(shown.column_labels, shown.columns, strict=True)
        labels = "".join(_label(name, role, column) for name, column in labelled)
        yield f"<mtr>{corner}{labels}</mtr>\n"
    tags = _entry_tags(shown, role)
    for i, row in enumerate(shown.rows):
        contents = list(map(_elements, row))
        contents[-1] += _unseen(";")
        entries = "".join(f"{tag}{x}</mtd> " for tag, x in zip(tags, contents, strict=True))
        start = '<mtr class="top">' if i == 0 else "<mtr>"
        label = _label(shown.row_labels[i]) if shown.row_labels else ""
        yield f"{start}{label}{entries}</mtr>\n"


def matrix(name: str, shown: ShownMatrix, role: str) -> str:
    """The equation "name = matrix", for a matrix that is not empty. `role` is the `Display`'s."""
    body = f"<mtable>\n{''.join(_rows(shown, role))}</mtable>"
    if not shown.is_labelled:
        # Without a font for mathematics, brackets do not stretch. So the style sheet draws them.
        body = f'<mrow class="brackets"><mo>[</mo>{body}<mo>]</mo></mrow>'
    return f'<math displaystyle="true">{_elements(name)}<mo>=</mo>{body}</math>'
