"""Rational functions of one real parameter, and the points at which their signs change.

    line.py       real algebraic points, and the intervals between them;
    functions.py  the field ℚ(a) of rational functions;
    germs.py      that field, ordered by the signs just to the right of a point;
    signs.py      where on an interval some functions are positive, zero or undefined;
    formulas.py   a matrix of functions as it was written;
    writing.py    functions as text;
    symbolic.py   functions and points as sympy's.

See proofs/families.md.
"""
