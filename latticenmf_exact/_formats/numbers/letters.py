r"""The names of a parameter: one Latin or Greek letter, perhaps with an index.

Each has one standard form, of the letter and the digits. So `\alpha_{1}`, `alpha1` and `α₁` are
all α1.
"""

from __future__ import annotations

import re

# As `Options.parameter`, this asks only which letter the parameter is.
ANY_LETTER = "?"
# The name of a parameter that nothing names.
DEFAULT_NAME = "a"

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega"
)
# π is a number, and the other capitals and the omicron look like Latin letters.
_GREEK_LETTERS = "αβγδεζηθικλμνξρστυφχψωΓΔΘΛΞΣΦΨΩ"
_SPELLINGS = dict(zip(_GREEK_NAMES.split(), _GREEK_LETTERS, strict=True))
# LaTeX's variants, sympy's way round Python's keyword, and other shapes of the same letters.
_SPELLINGS |= {"varepsilon": "ε", "eps": "ε", "vartheta": "θ", "varrho": "ρ", "varphi": "φ"}
_SPELLINGS |= {"lamda": "λ", "ϵ": "ε", "ϑ": "θ", "ϱ": "ρ", "ϕ": "φ", "\u00b5": "μ"}
# Mathematica's \[Alpha] is the small letter.
_SPELLINGS |= {
    f"[{name.replace('var', 'curly ').title().replace(' ', '')}]": letter
    for name, letter in _SPELLINGS.items()
    if name.isascii() and name.islower()
}

_SPELLED = "|".join(map(re.escape, sorted(_SPELLINGS, key=len, reverse=True)))
LETTER = rf"(?:\\?(?:{_SPELLED})|[A-Za-z{_GREEK_LETTERS}])(?![A-Za-z])"
_INDEX = r"_?[0-9]{1,2}(?![0-9.])|_\{[0-9]{1,2}\}|[₀-₉]{1,2}"
NAME = rf"{LETTER}(?:{_INDEX})?"
_PARTS = re.compile(rf"({LETTER})({_INDEX})?")

# These are slips for 0 and 1, the mark of an exponent, Euler's number and the complex unit.
_SUSPECT_LETTERS = "OoIleEij"
# Nobody writes the coefficient 1, so 1q is a slip too.
_ONE_AND_A_LETTER = re.compile(r"1[A-Za-z]")


def standard_name(written: str) -> str | None:
    """The standard form of a name, or None if the text is not a name."""
    parts = _PARTS.fullmatch(written)
    if parts is None:
        return None
    letter = parts[1].removeprefix("\\")
    digits = [str(ord(c) - ord("₀")) if c >= "₀" else c for c in parts[2] or "" if c.isdigit()]
    return _SPELLINGS.get(letter, letter) + "".join(digits)


def symbol_name(symbol: object) -> str:
    """What identifies a sympy symbol: the standard form of its name, if that has one."""
    written = str(getattr(symbol, "name", symbol))
    return standard_name(written) or written


def printed_name(name: str) -> str:
    """A standard name for a symbol that may be called anything: at worst, its initial or a."""
    return standard_name(name) or standard_name(name[:1]) or DEFAULT_NAME


def may_be_a_slip(entry: str, name: str) -> bool:
    """Whether this name in this entry is more likely a mistyped number than a parameter."""
    return name[0] in _SUSPECT_LETTERS or bool(_ONE_AND_A_LETTER.fullmatch(entry))
