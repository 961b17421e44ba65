"""The ways people write one rational number. Text is read exactly and never meets a float.

A numeral is first respelled in ASCII, with a point as its decimal mark and no groups of digits.
One pattern then takes it apart. Text that fails is sorted by what it was probably meant to be, so
that the error can say so, and so that it is not taken for a label.
"""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from html import unescape
from typing import NamedTuple

from ..._errors import InputError
from ..._exact.numbers import Number, integer_from_text
from ..grid import is_sealed, shown, unsealed
from ..options import Limits, check_limit
from .errors import MissingValueError, NoNumberError

# The patterns for failed numerals see only this many characters of a cell, so that a huge one
# takes no long search. The length is a free choice.
_EXAMINED = 200
# This many digits of an exponent are enough to be past any limit.
_EXPONENT_DIGITS = 20

SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
# The hyphen-minus and the minus; hyphens; figure, en and em dashes and the horizontal bar; then the
# small, full-width, modifier and heavy forms.
MINUS_SIGNS = "-\u2212\u2010\u2011\u2012\u2013\u2014\u2015\ufe58\ufe63\uff0d\u02d7\u2796"
# These are typed for a minus too, but mostly mean something else, so they are refused: the soft
# hyphen, macrons, raised and lowered signs, strokes of other scripts, long and wavy dashes, rules.
_DOUBTFUL_SIGNS = (
    "\u00ad\u00af\u203e\u207b\u208b\u2043\u058a\u05be\u1806\u30fc\uff70"
    "\u2e3a\u2e3b\u2053\u301c\u23af\u2500\u2501"
)
# Patterns for one character: a minus, and anything that may have been meant as one.
MINUS = f"[{MINUS_SIGNS}]"
DASH = f"[{MINUS_SIGNS}{_DOUBTFUL_SIGNS}]"

# One backslash escapes what follows, but two end a row of LaTeX.
_UNESCAPED = r"(?<!(?<!\\)\\)"
# HTML's &minus;, &#8722; and &#x2212;
_ENTITY = re.compile(_UNESCAPED + r"&(?:[a-z]{4,6}|#[0-9]{2,6}|#[xX][0-9a-fA-F]{2,5});")
# LaTeX's \textminus, \endash and their like, with the {} or the spaces that end the command.
_COMMANDS = {"minus": "\u2212", "hyphen": "\u2010", "endash": "\u2013", "emdash": "\u2014"}
_COMMAND = re.compile(rf"{_UNESCAPED}\\(?:text)?({'|'.join(_COMMANDS)})(?![a-zA-Z])(?:\{{\}}| *)")
_WRAPPER = r"\\(?:text(?:rm|bf)?|[mh]box|math(?:rm|bf|bin|ord)|ensuremath)"
_WRAPPED = re.compile(
    # Dashes in braces: after a wrapper, after no command, ^ or _, or in an exponent as in 1e{-}3.
    rf"(?:{_WRAPPER}|(?<![a-zA-Z^_])|(?<=[0-9][eE]))\{{({MINUS}{{1,3}})\}}"
    rf"|\$({MINUS})\$"  # $-$
    rf"|({MINUS})\{{\}}"  # -{}
)
_STRAY_DASHES = re.compile(rf"(?:{DASH} *){{1,3}}")

# Other forms of the plus, the slash, the point, the percent sign, the space and the minus.
_LOOKALIKES = str.maketrans("＋⁄∕／．％٫\u00a0\u202f\u2009", "+///.%.   ")
_LOOKALIKES |= str.maketrans(MINUS_SIGNS, "-" * len(MINUS_SIGNS))
# From ½ to 1/2, and so on.
_VULGAR = {c: unicodedata.normalize("NFKC", c).replace("⁄", "/") for c in "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅐⅛⅜⅝⅞⅑⅒"}

# Such as 12, 1., .5 and 1.5e-3. Fortran writes the exponent with a D.
_DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?"
_PLAIN_DECIMAL = re.compile(_DECIMAL)
_DECIMAL_PARTS = re.compile(
    r"([0-9]*)\.?([0-9]*)"  # the digits before and after the point
    r"(?:[eEdD]([-+]?)0*([0-9]+))?"  # the sign and the digits of the exponent
)
_NUMERAL = re.compile(
    r"([-+]?)"
    r"(?:([0-9]+) (?=[0-9]+/[0-9]+$))?"  # the whole part of a mixed number, as in 1 1/2
    rf"({_DECIMAL})"
    rf"(?: ?//? ?({_DECIMAL}))?"  # a denominator; Julia writes 1//2
    r"( ?%)?"
)
_POWER_OF_TEN = re.compile(
    r"(?<=[0-9.]) ?"
    r"(?:\*\^|[×x*·⋅] ?10(?:\^|\*\*))"  # Mathematica's *^, or ×10^ in any spelling
    r"(?:[{(]([-+]?[0-9]+)[)}]|([-+]?[0-9]+))"  # the exponent, in brackets or bare
)
# In 1/2*10^3 the power multiplies the fraction, so it is moved to the numerator.
_FRACTION_TIMES_POWER = re.compile(r"^([-+]?[0-9.]+)( ?//? ?[0-9.]+)( ?[×x*·⋅] ?10(?:\^|\*\*).*)$")
# For each decimal mark, a numeral with its digits in groups of three, such as 1,234,567.5.
_GROUPED = {
    mark: re.compile(
        r"(?P<sign>[-+]?)"
        rf"(?P<groups>[1-9][0-9]{{0,2}}(?P<separator>[{separators}])[0-9]{{3}}"
        r"(?:(?P=separator)[0-9]{3})*)"
        rf"(?P<rest>(?:[{mark}][0-9]+)? ?%?)"
    )
    for mark, separators in ((".", ",'’ "), (",", ".'’ "))
}

# What stands in the place of a number, and is none. sympy writes infinities as oo and zoo.
NONFINITE = re.compile(rf"[{MINUS_SIGNS}+]?(?:nan|inf|infinity|∞|oo|zoo)", re.IGNORECASE)
MISSING = re.compile(
    rf"(?-i:NA|na)|n/a|<na>|null|none|missing|[{MINUS_SIGNS}?.]"
    r"|#(?:n/a|div/0!|value!|ref!|num!|name\?|null!|#+)",  # a spreadsheet's errors
    re.IGNORECASE,
)
# The dots of an abridged printout, also in LaTeX, and Mathematica's <<12>>.
DOTS = re.compile(r"\.\.+|\. \. \.|[…⋯⋮⋱]+|\\[lcvd]?dots[bc]?|<<[0-9]+>>")
_COMPLEX = re.compile(rf"\(?[{MINUS_SIGNS}+0-9.eE ]*[0-9.] ?\*? ?(?:[ijI]|im)\)?")
_MONEY = re.compile(r"[$€£¥] ?[0-9.,]+|[0-9.,]+ ?[$€£¥]")
# Digits with marks or spaces among them, such as 1.2.3 and 1;2.
_RUN_OF_NUMBERS = re.compile(rf"[{MINUS_SIGNS}+]?[0-9.][-+0-9.,;*/^ \t]*[.,;*/^ \t][-+0-9.]*")
_IRRATIONAL = re.compile(r"sqrt|√|π|\\pi|^pi$", re.IGNORECASE)
# Three numbers that look like a run, but make a good label.
_DATE = re.compile(r"[0-9]{1,4}([-./])[0-9]{1,2}\1[0-9]{1,4}")


class Numeral(NamedTuple):
    """A number, and how it was written. 1.50e-3 has 5 decimals, 3 digits and the exponent 3."""

    value: Number
    # The place of its last digit after the point. None for an integer or a fraction, being exact.
    decimals: int | None = None
    # Its digits without leading zeros, or 0 if it is exact.
    significant: int = 0
    # The absolute value of its exponent: about how much longer it would be if written in full.
    exponent: int = 0


@lru_cache(maxsize=1000)
def half_unit(decimals: int | None) -> Number:
    """How far rounding to this many decimals can move a number."""
    return 0 if decimals is None else Fraction(10) ** -decimals / 2


def without_dash_names(text: str) -> str:
    r"""The text with a character for each name of a dash, such as &minus; and \textendash."""

    def character(entity: re.Match[str]) -> str:
        meant = unescape(entity[0])
        return meant if re.fullmatch(DASH, meant) else entity[0]

    if "\\" in text:
        text = _COMMAND.sub(lambda command: _COMMANDS[command[1]], text)
    return _ENTITY.sub(character, text) if "&" in text else text


def without_dash_markup(text: str) -> str:
    r"""The text with the bare dash for &minus;, \textendash, \text{-}, {-} and $-$."""
    text = without_dash_names(text)
    if "{" in text or "$" in text:
        return _WRAPPED.sub(lambda wrapped: wrapped[1] or wrapped[2] or wrapped[3], text)
    return text


def _as_exponent(power: re.Match[str]) -> str:
    """e3 for ×10^3; but not after a denominator, where e3 would divide."""
    follows_denominator = "/" in power.string[: power.start()] and "*^" not in power[0]
    return power[0] if follows_denominator else f"e{power[1] or power[2]}"


def _in_ascii(written: str) -> str:
    """The numeral with ASCII for other signs, fractions, raised digits and scripts."""
    written = written.translate(_LOOKALIKES)
    if written[-1] in _VULGAR:
        before, fraction = written[:-1].rstrip(), _VULGAR[written[-1]]
        is_mixed_number = before[-1:].isdecimal()
        written = f"{before} {fraction}" if is_mixed_number else before + fraction
    if re.fullmatch(r"[⁰¹²³⁴⁵⁶⁷⁸⁹]+/[₀-₉]+", written):
        written = written.translate(SUPERSCRIPTS).translate(_SUBSCRIPTS)
    written = re.sub(
        r"(?<=10)[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+$", lambda m: "^" + m[0].translate(SUPERSCRIPTS), written
    )
    # \d and int know the digits of every script.
    return re.sub(r"\d", lambda m: str(int(m[0])), written)


def _respelled(written: str) -> str:
    """The same numeral in ASCII, with e for a power of ten, and 1000 for 1_000."""
    written = without_dash_markup(written)
    if not written.isascii():
        written = _in_ascii(written)
    if "^" in written or "*" in written:
        written = re.sub(r"^([-+]?)10\^", r"\g<1>1×10^", written)
        written = _FRACTION_TIMES_POWER.sub(r"\1\3\2", written)
        written = _POWER_OF_TEN.sub(_as_exponent, written)
    if "_" in written:
        written = re.sub(r"(?<=[0-9])_(?=[0-9]{3}(?![0-9]))", "", written)
    return written


def _match(written: str, decimal_mark: str | None) -> re.Match[str] | None:
    """The parts of a numeral, as the groups of `_NUMERAL`, or None if the text is not one.

    `decimal_mark` is None where neither a decimal comma nor a thousands separator can occur.
    """
    written = _respelled(written)
    if decimal_mark is not None:
        if grouped := _GROUPED[decimal_mark].fullmatch(written):
            digits = grouped["groups"].replace(grouped["separator"], "")
            written = grouped["sign"] + digits + grouped["rest"]
        if decimal_mark == ",":
            if "." in written or written.endswith(","):
                return None
            written = written.replace(",", ".")
    return _NUMERAL.fullmatch(written)


def is_numeral(written: str, decimal_marks: str = ".,") -> bool:
    """Whether the text is a number under any of these decimal marks, or a sealed root."""
    if written.isdecimal() or is_sealed(written):
        return True
    return any(_match(written, mark) for mark in decimal_marks)


def has_doubtful_sign(written: str) -> bool:
    """Whether this would be a number with one plain minus, as '- 1', '--1' and '1e--3' would."""
    written = without_dash_markup(written[:_EXAMINED])
    if not re.search(DASH, written):
        return False
    # Markup may stand around the digits, as in -$1$ and -**1**.
    mended = _STRAY_DASHES.sub("-", re.sub(r"[$*`]", "", written))
    # One or two dashes alone are a sign without its digits. Three are a rule.
    if mended == "-" and len(written) < len("---"):
        return True
    return is_numeral(re.sub(r"^-\((.*)\)$", r"-\1", mended))


def is_failed_numeral(written: str) -> bool:
    """Whether text that is not a numeral stands where one was meant, and so cannot be a label."""
    if _DATE.fullmatch(written):
        return False
    start = written[:_EXAMINED]
    first_words = start.split()[:3]
    if len(first_words) > 1 and all(map(is_numeral, first_words)):
        return True
    if _IRRATIONAL.search(written) or has_doubtful_sign(written):
        return True
    # A sealed root with no letter beside it is part of a formula.
    if unsealed(written) != written and not re.search(r"[^\W\d]", written):
        return True
    patterns = (_MONEY, _RUN_OF_NUMBERS, NONFINITE, MISSING, DOTS, _COMPLEX)
    return any(pattern.fullmatch(start) for pattern in patterns)


def _decimal(written: str, limits: Limits) -> Numeral:
    """The value of text that matches `_DECIMAL`, and so has no sign."""
    parts = _DECIMAL_PARTS.fullmatch(written)
    assert parts is not None
    whole, fraction, sign, power = parts.groups()
    if power is None and "." not in written:
        return Numeral(integer_from_text(whole))
    exponent = int(power[:_EXPONENT_DIGITS]) if power else 0
    if exponent > limits.exponent:
        check_limit(limits, "exponent", exponent, f"the exponent of {shown(written)}")
    places = len(fraction) + (exponent if sign == "-" else -exponent)
    digits = whole + fraction
    n = integer_from_text(digits)
    value = Fraction(n, 10**places) if places > 0 else n * 10**-places
    return Numeral(value, places, len(digits.lstrip("0")), exponent)


def read_numeral(written: str, limits: Limits, decimal_mark: str | None = None) -> Numeral:
    """The exact value of an integer, decimal, fraction, mixed number or percentage.

    With a `decimal_mark` of "." or ",", the other may separate thousands. With None, the mark is a
    point and nothing separates thousands. Other text raises an `InputError` that says what it is.
    """
    if len(written) > limits.digits:
        check_limit(limits, "digits", len(written), f"a number of {len(written):,} characters")
    if decimal_mark != "," and _PLAIN_DECIMAL.fullmatch(written):
        return _decimal(written, limits)
    match = _match(written, decimal_mark)
    if match is None:
        raise _refusal(written)
    sign, whole, numerator, denominator, percent = match.groups()
    value, decimals, significant, exponent = _decimal(numerator, limits)
    if denominator is not None:
        divisor = _decimal(denominator, limits)
        if divisor.value == 0:
            raise InputError(f"{shown(written)} divides by zero")
        value = Fraction(value) / divisor.value
        decimals, significant = None, 0  # A fraction counts as exact.
        exponent += divisor.exponent
        if whole is not None:
            value += integer_from_text(whole)
    if percent:
        value = Fraction(value) / 100
        if decimals is not None:
            decimals += 2
    if value.denominator == 1:
        value = value.numerator
    return Numeral(-value if sign == "-" else value, decimals, significant, exponent)


def _refusal(written: str) -> InputError:
    """The error for text that is not a numeral, by what it is instead."""
    written = unsealed(written)
    cell = shown(written)
    if NONFINITE.fullmatch(written):
        return InputError(f"{cell} is not a finite number")
    if MISSING.fullmatch(written):
        return MissingValueError(f"{cell} marks a missing value; write 0 if zero is meant")
    if _COMPLEX.fullmatch(written[:_EXAMINED]):
        return InputError(f"{cell} is complex, and entries must be real")
    if _IRRATIONAL.search(written):
        return InputError(
            f"{cell} is not in a form that is read, such as 3/4, (1/2)*sqrt(3) or cos(pi/7)"
        )
    if has_doubtful_sign(written):
        return NoNumberError(
            f"{cell} is not a number; for a minus, write one - just before the digits"
        )
    return NoNumberError(f"{cell} is not a number such as 3, 3/4, 0.75 or 7.5e-1")
