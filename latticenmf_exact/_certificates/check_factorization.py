#!/usr/bin/env python3
"""Checks a certificate of a nonnegative factorization.

Usage: python check_factorization.py FILE

The certificate holds matrices A, F and V, and five claims about them, each with its evidence.
`check` takes the claims in this order, and each may rely on those before it.

    factorization    F, V >= 0 and FV = A.                              _check_factorization
    rank             A has rank r.                                      _check_rank
    positive-basis   The d rows of V are a positive basis, with nodes.  _check_positive_basis
    vertices         No fewer than d columns of A generate the rest.    _check_vertices
    kind             Which of four kinds the factorization is.          _kind

Each of these functions states the lemma that makes its test enough. In the source of
latticenmf-exact, proofs/certificates.md proves the lemmas under the names of the claims, and
docs/certificates.md gives the format. Indices in the file count from 0, and in messages from 1.

The entries are rational, or in version 2 lie in a real number field. The checks are the same for
both, and the section "Numbers of a real number field" gives them the arithmetic.

This file stands alone. It uses only the standard library and exact arithmetic, and it solves no
linear program. Exit status: 0 every claim holds, 1 a claim fails, 2 the file is malformed or the
verdict cannot be written.
"""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, total_ordering
from itertools import compress, pairwise, zip_longest
from math import gcd, lcm
from operator import mul
from pathlib import Path
from typing import Any, NamedTuple, Union

FORMAT = "latticenmf-certificate"
# Version "1" has only rational entries.
VERSION_WITH_FIELD = "2"
CLAIMS = ("factorization", "rank", "positive-basis", "vertices", "kind")

# Limits on the size of the file and of one entry. They are round numbers, chosen to bound the
# time and memory that a file can take. No proof depends on them, so a reader may raise them.
MAX_BYTES = 1_000_000_000
MAX_DIGITS = 100_000

# Limits on a number field, of the same kind. The two on bits are for each digit of MAX_DIGITS.
MAX_DEGREE = 64
MAX_POLYNOMIAL_BITS_PER_DIGIT = 40  # In all coefficients of a polynomial that is computed.
MAX_POWER_BITS_PER_DIGIT = 10  # In the highest power of an end of an interval around theta.
MAX_NEWTON_STEPS = 16  # Each time that the digits of those ends are doubled.

# `int` reads a string this long in any Python: its limit on digits cannot be set below 640.
MAX_INT_DIGITS = 600

ENTRY = re.compile("-?[0-9]+(/[1-9][0-9]*)?")
COUNT = re.compile("[0-9]{1,18}")

Number = Union[int, Fraction, "Algebraic"]
Matrix = list[list[Number]]  # A list of rows.


class RejectedError(Exception):
    """A claim is not proved by its evidence."""


class MalformedError(RejectedError):
    """The document is not a certificate that this checker can read."""


# The claims


def check(certificate: Any, digits: int = MAX_DIGITS, degree: int = MAX_DEGREE) -> list[str]:
    """The statements that a certificate proves, given as parsed JSON.

    Raises RejectedError at the first fault. An entry may have at most `digits` characters, and the
    field's polynomial at most this `degree`.
    """
    claims = _read_claims(certificate)
    field = _read_field(certificate["field"], digits, degree) if "field" in certificate else None
    n, m = _read_shape(certificate["A"])

    claim = _read_object(claims["factorization"], ["inner_dimension"], "claim 'factorization'")
    d = _read_count(claim["inner_dimension"], "inner_dimension", below=m + 1)
    a = _read_matrix(certificate["A"], n, m, "A", digits, field)
    f = _read_matrix(certificate["F"], n, d, "F", digits, field)
    v = _read_matrix(certificate["V"], d, m, "V", digits, field)
    _check_factorization(a, f, v)

    claim = _read_object(claims["rank"], ["rank", "rows", "columns", "inverse"], "claim 'rank'")
    r = _read_count(claim["rank"], "rank", below=min(n, m) + 1)
    rows = _read_indices(claim["rows"], r, "rows", below=n)
    columns = _read_indices(claim["columns"], r, "columns", below=m)
    inverse = _read_matrix(claim["inverse"], r, r, "inverse", digits, field)
    _check_rank(a, f, rows, columns, inverse)
    basic_rows = [a[i] for i in rows]

    claim = _read_object(claims["positive-basis"], ["nodes"], "claim 'positive-basis'")
    nodes = _read_indices(claim["nodes"], d, "nodes", below=m)
    _check_positive_basis(v, nodes)

    claim = _read_object(claims["vertices"], ["functionals"], "claim 'vertices'")
    functionals = _read_matrix(claim["functionals"], d, r, "functionals", digits, field)
    _check_vertices(basic_rows, nodes, functionals)

    claim = _read_object(claims["kind"], ["kind"], "claim 'kind'")
    _expect(isinstance(claim["kind"], str), "the kind must be a string")
    kind = _kind(v, r)
    if claim["kind"] != kind:
        raise RejectedError(f"claim 'kind' fails: the kind is {kind}")

    statements = [
        f"FV = A with F, V >= 0 and inner dimension {d}; A is {n} x {m}",
        f"A has rank {r}",
        "the rows of V are a positive basis, with nodes, of a minimal lattice-subspace over A",
        f"each node is a vertex: no fewer than {d} columns of A generate the rest",
        f"the kind is {kind}",
    ]
    # The nonnegative rank always lies between r and d.
    if d == r:
        statements.append(f"as d = r, the nonnegative rank is {r}")
    if field:
        statements.append(_field_statement(certificate["field"]))
    return statements


def _check_factorization(a: Matrix, f: Matrix, v: Matrix) -> None:
    """Check that F >= 0, V >= 0 and FV = A, where A is n x m, F is n x d and V is d x m.

    Lemma. Then A >= 0, and its nonnegative rank is at most d.
    """
    for name, factor in (("F", f), ("V", v)):
        for i, row in enumerate(factor):
            nonzero_places = compress(range(len(row)), row)
            for j in nonzero_places:
                if row[j] < 0:
                    raise RejectedError(
                        f"claim 'factorization' fails: {name} is negative at row {i + 1}, "
                        f"column {j + 1}"
                    )
    _check_product(f, v, a, "claim 'factorization' fails: FV differs from A")


def _check_rank(a: Matrix, f: Matrix, rows: list[int], columns: list[int], inverse: Matrix) -> None:
    """Check that A has rank r, from r rows I, r columns J and an r x r matrix N, the `inverse`.

    Lemma. Let A = FV. If A[I, J] N is the identity and A[:, J] N F[I, :] = F, then A has rank r,
    and its rows I are a basic set: a basis of its row space.

    The first equation shows that those rows are independent. The second, multiplied by V, is
    A[:, J] N A[I, :] = A, so they span every row. It is tested on F, which has fewer columns.
    """
    r, fails = len(rows), "claim 'rank' fails:"
    on_columns = [[row[j] for j in columns] for row in a]
    square = [on_columns[i] for i in rows]
    identity: Matrix = [[1 if i == j else 0 for j in range(r)] for i in range(r)]
    _check_product(square, inverse, identity, f"{fails} the submatrix times its inverse is not I")

    # A[:, J] N is n x r. Its row i holds the coordinates of A's row i in the basic set.
    product = list(_product_columns(on_columns, inverse, r))
    coordinates: Matrix = [
        [_quotient(numerators[i], denominator) for numerators, denominator in product]
        for i in range(len(a))
    ]
    _check_product(coordinates, [f[i] for i in rows], f, f"{fails} the basic rows do not span F")


def _check_positive_basis(v: Matrix, nodes: list[int]) -> None:
    """Check that V[:, nodes], which is d x d, is diagonal with no zero on its diagonal.

    Lemma. Let A = FV with F, V >= 0. Then the rows b_k of V are a positive basis of their span,
    which is therefore a lattice-subspace, and holds the rows of A. Also, the node columns of A
    generate all its columns: each is a nonnegative combination of them.

    At node k, a combination of the rows equals its k-th coefficient times b_k(node k) > 0. So the
    rows are independent, and the combination is >= 0 exactly when its coefficients are. And A's
    column at node k is a positive multiple of F's column k.
    """
    for k, row in enumerate(v):
        for other, j in enumerate(nodes):
            is_nonzero, on_diagonal = bool(row[j]), other == k
            if is_nonzero != on_diagonal:
                raise RejectedError(
                    "claim 'positive-basis' fails: V is not diagonal on its nodes, at row "
                    f"{k + 1}, column {j + 1}"
                )


def _check_vertices(basic_rows: Matrix, nodes: list[int], functionals: Matrix) -> None:
    """Check that functional k is positive on node column k, and on no other node column.

    The functionals are the rows of a d x r matrix. They act on the columns of `basic_rows`, which
    is r x m and has the same linear relations between its columns as A.

    Lemma. Let A >= 0, and let its node columns generate all its columns. Then each node column
    spans its own extreme ray of their cone: it is a vertex. So no fewer than d columns generate
    the rest, and no lattice-subspace that holds the rows of A has dimension below d.

    For let node column k be a nonnegative combination of columns, and expand those in the node
    columns. Functional k shows that node k gets a weight of at least 1. As no entry is negative,
    the other nodes get none. So only multiples of node column k were used.
    """
    # Clearing denominators multiplies by positive numbers, which changes no sign.
    points = [_numerators([row[j] for row in basic_rows]) for j in nodes]
    for k, functional in enumerate(map(_numerators, functionals)):
        for other, point in enumerate(points):
            is_positive, is_own_node = sum(map(mul, functional, point)) > 0, other == k
            if is_positive != is_own_node:
                raise RejectedError(
                    f"claim 'vertices' fails: functional {k + 1} has the wrong sign on column "
                    f"{nodes[other] + 1}"
                )


def _kind(v: Matrix, r: int) -> str:
    """The kind of a factorization of a matrix of rank r, once the other claims hold. V is d x m.

    It is the first of these that applies:

        trivial                    Every nonzero column is a node.
        sublattice                 The nonzero columns have just r directions.
        lattice-subspace           d = r.
        minimal-lattice-subspace   d > r.

    Lemma. A and V have the same zero columns. And A's nonzero columns have just r directions
    exactly when d = r and no column of V has two nonzero entries.

    F's columns are positive multiples of the node columns, so they are nonzero and have d >= r
    directions. If d = r they are independent, so no combination of two or more has one of those.
    """
    d = len(v)
    # For each nonzero column of V, the number of its nonzero entries.
    counts = [len(list(filter(None, column))) for column in zip(*v, strict=True) if any(column)]
    if d == len(counts):
        return "trivial"
    if d == r and max(counts) == 1:
        return "sublattice"
    if d == r:
        return "lattice-subspace"
    return "minimal-lattice-subspace"


# Exact products. Rational ones run in integers, since adding fractions takes a gcd each time.


def _check_product(left: Matrix, right: Matrix, wanted: Matrix, problem: str) -> None:
    """Check that `left` times `right` is `wanted`, or name the first entry that differs."""
    if not wanted:
        return  # At rank 0, the identity has no entries.
    width = len(wanted[0])
    found_columns = _product_columns(left, right, width)
    wanted_columns = map(_over_one_denominator, _columns(wanted, width))
    for j, ((xs, p), (ys, q)) in enumerate(zip(found_columns, wanted_columns, strict=True)):
        # x/p = y/q exactly when qx = py.
        qx, py = [q * x for x in xs], [p * y for y in ys]
        if qx != py:
            i = next(i for i in range(len(qx)) if qx[i] != py[i])
            raise RejectedError(f"{problem} at row {i + 1}, column {j + 1}")


def _product_columns(left: Matrix, right: Matrix, width: int) -> Iterator[tuple[list[Any], int]]:
    """Each of the `width` columns of `left` times `right`, as numerators and one denominator.

    Column j is the sum over k of right[k][j] times column k of `left`.
    """
    left_columns = list(map(_over_one_denominator, _columns(left, len(right))))
    for column in _columns(right, width):
        # A term is x * numerators / denominator. Those with x = 0 are left out.
        terms = list(compress(zip(column, left_columns, strict=True), column))
        if not terms:
            yield [0] * len(left), 1
            continue
        coefficients = [_quotient(x, denominator) for x, (_, denominator) in terms]
        cleared_columns = [numerators for _, (numerators, _) in terms]
        weights, common_denominator = _over_one_denominator(coefficients)
        rows = zip(*cleared_columns, strict=True)
        yield [sum(map(mul, row, weights)) for row in rows], common_denominator


def _over_one_denominator(vector: Sequence[Any]) -> tuple[Sequence[Any], int]:
    """Numerators and a positive denominator, whose quotients are the vector's entries.

    If the entries are rational, the numerators are integers.
    """
    types = set(map(type, vector))
    if types == {int} or Algebraic in types:
        return vector, 1
    denominator = lcm(*(x.denominator for x in vector))
    return [x.numerator * (denominator // x.denominator) for x in vector], denominator


def _quotient(x: Number, denominator: int) -> Number:
    if isinstance(x, Algebraic):
        return x * Fraction(1, denominator)
    return Fraction(x, denominator)


def _numerators(vector: Sequence[Number]) -> Sequence[Any]:
    """A positive multiple of the vector, whose entries are integers if its own are rational."""
    numerators, _ = _over_one_denominator(vector)
    return numerators


def _columns(matrix: Matrix, width: int) -> list[tuple[Number, ...]]:
    """The columns of a matrix. The width is given, since a matrix with no rows does not show it."""
    if not matrix:
        return [()] * width
    return list(zip(*matrix, strict=True))


# Numbers of a real number field. This section is the same in both checkers.
#
# The certificate gives a polynomial p, and an interval in which p has one root, theta. An entry is
# a polynomial in theta. Nothing here assumes that p is irreducible. Sums and products are reduced
# modulo p, which keeps their value as p(theta) = 0. Every test of a number, even whether it is 0,
# goes through `Field.sign`, which proves its answer or refuses the certificate.

Polynomial = list[int]  # The coefficients, constant first. The last is not 0, so [] is zero.

# A term of an entry, such as '-3/4*theta^2'. The groups are its sign, coefficient and power.
TERM = re.compile(r"(-?)(?:([0-9]+(?:/[1-9][0-9]*)?)\*)?theta(?:\^([0-9]{1,9}))?")


class Interval(NamedTuple):
    """The real numbers from low / scale to high / scale, where scale > 0."""

    low: int
    high: int
    scale: int


class Field:
    """Q(theta), where theta is the only root of the polynomial in the interval.

    `digits` is the limit on an entry, which also limits the numbers that are computed.
    """

    def __init__(self, polynomial: Polynomial, interval: Interval, digits: int) -> None:
        self.polynomial, self.degree = polynomial, len(polynomial) - 1
        self._digits = digits
        self._expect_short_ends(interval, "the field's interval is too long to use")
        self._check_one_root(interval)
        # Ever narrower intervals around theta. More are added as signs need them.
        self._intervals = [interval]

    def _check_one_root(self, interval: Interval) -> None:
        """Check that p has no repeated root, none at an end, and just one inside the interval.

        Lemma (Sturm). Start with p and p', and go on with minus the remainder of the last two,
        times any positive number, until that is 0. The last member is gcd(p, p'). If p is not 0 at
        the ends, it has as many different roots between them as the sequence has more changes of
        sign at the low end than at the high one.
        """
        low, high, scale = interval
        if _value(self.polynomial, low, scale) == 0 or _value(self.polynomial, high, scale) == 0:
            raise RejectedError("the field fails: an end of its interval is a root")
        sequence = [self.polynomial, _derivative(self.polynomial)]
        while len(sequence[-1]) > 1:
            remainder, _ = self.remainder(sequence[-2], sequence[-1])
            if not remainder:
                raise RejectedError("the field fails: its polynomial has a repeated root")
            content = gcd(*remainder)
            sequence.append([-c // content for c in remainder])
        roots = _sign_changes(sequence, low, scale) - _sign_changes(sequence, high, scale)
        if roots != 1:
            raise RejectedError(f"the field fails: its interval holds {roots} roots, and not 1")

    def remainder(self, f: Polynomial, g: Polynomial) -> tuple[Polynomial, int]:
        """A polynomial of lower degree than g that equals m f modulo g, and that integer m > 0."""
        if g[-1] < 0:
            g = [-c for c in g]
        multiple = 1
        self._expect_short(f)
        while len(f) >= len(g):
            f = _top_cancelled(f, g)
            multiple *= g[-1]
            self._expect_short(f)
        return f, multiple

    def sign(self, g: Polynomial) -> int:
        """The sign of g(theta): -1, 0 or 1.

        Lemma. Let |g'| <= M on an interval of width w that holds theta. If |g| > Mw at its low
        end, then g(theta) has the sign that g has there, by the mean value theorem.

        Only the zero polynomial is given the sign 0. If p is reducible, another may be 0 at theta.
        No interval passes the test for that one, so the limit on narrowing refuses it.
        """
        if not g:
            return 0
        slope_bound = [abs(c) for c in _derivative(g)]
        for low, high, scale in self._ever_narrower():
            # Both sides of the test are multiplied by scale to the degree of g.
            value = _value(g, low, scale)
            steepest = _value(slope_bound, max(abs(low), abs(high)), scale)
            if abs(value) > steepest * (high - low):
                break
        return _sign(value)

    def _ever_narrower(self) -> Iterator[Interval]:
        """Intervals around theta, without end. The short ones come first, as they cost least."""
        yield from self._intervals
        while True:
            self._intervals.append(self._narrowed(self._intervals[-1]))
            yield self._intervals[-1]

    def _narrowed(self, interval: Interval) -> Interval:
        """A part of the interval that holds theta, with ends of twice as many digits.

        Lemma. As theta is a simple root, and the only one here, p has the sign that it has at the
        low end on all points below theta, and on no others.

        So the interval may be cut anywhere. `_newton_cuts` only proposes where.
        """
        finer = 2 * interval.scale
        low, high, scale = (finer * x for x in interval)
        self._expect_short_ends(
            Interval(low, high, scale),
            "a number is too near 0 to find its sign (it may be 0, if the field's polynomial is "
            "reducible)",
        )
        sign_at_low = _sign(_value(self.polynomial, low, scale))
        cuts = [low]
        for _ in range(MAX_NEWTON_STEPS):
            cuts = _newton_cuts(self.polynomial, cuts, Interval(low, high, scale))
            for cut in cuts:
                if low < cut < high:
                    if _sign(_value(self.polynomial, cut, scale)) == sign_at_low:
                        low = cut
                    else:
                        high = cut
        return Interval(low, high, scale)

    def _expect_short(self, f: Polynomial) -> None:
        """The limit on the length of a polynomial that is computed."""
        if sum(map(int.bit_length, f)) > MAX_POLYNOMIAL_BITS_PER_DIGIT * self._digits:
            raise MalformedError(
                f"a number of the field grows too long for the limit of {self._digits} digits"
            )

    def _expect_short_ends(self, interval: Interval, problem: str) -> None:
        """The limit on the length of the powers of an interval's ends."""
        bits = self.degree * max(map(int.bit_length, interval))
        is_short = bits <= MAX_POWER_BITS_PER_DIGIT * self._digits
        _expect(is_short, f"{problem}, within the limit of {self._digits} digits")


@total_ordering
class Algebraic:
    """The real number f(theta) / divisor, where divisor > 0, with +, -, * and comparisons.

    An integer or a fraction may stand on either side. So the checks need not know which they have.
    """

    def __init__(self, field: Field, f: Polynomial, divisor: int) -> None:
        f, multiple = field.remainder(_trimmed(f), field.polynomial)
        divisor *= multiple
        common = gcd(divisor, *f)
        self.field = field
        self.f, self.divisor = [c // common for c in f], divisor // common

    def _operand(self, other: Number) -> tuple[Polynomial, int]:
        """The other number's polynomial and divisor."""
        if isinstance(other, Algebraic):
            return other.f, other.divisor
        return [other.numerator], other.denominator

    def __add__(self, other: Number) -> Algebraic:
        g, divisor = self._operand(other)
        total = [x * divisor + y * self.divisor for x, y in zip_longest(self.f, g, fillvalue=0)]
        return Algebraic(self.field, total, self.divisor * divisor)

    def __mul__(self, other: Number) -> Algebraic:
        g, divisor = self._operand(other)
        product = [0] * (len(self.f) + len(g))
        for i, x in enumerate(self.f):
            for j, y in enumerate(g):
                product[i + j] += x * y
        return Algebraic(self.field, product, self.divisor * divisor)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Algebraic:
        return Algebraic(self.field, [-c for c in self.f], self.divisor)

    def __sub__(self, other: Number) -> Algebraic:
        return self + -other

    def __rsub__(self, other: Number) -> Algebraic:
        return -self + other

    @cached_property
    def sign(self) -> int:
        return self.field.sign(self.f)

    def __bool__(self) -> bool:
        return self.sign != 0

    def __eq__(self, other: Any) -> bool:
        return not self - other

    def __lt__(self, other: Number) -> bool:
        return (self - other).sign < 0


def _sign(x: int) -> int:
    if x == 0:
        return 0
    return 1 if x > 0 else -1


def _trimmed(coefficients: list[int]) -> Polynomial:
    """The same list, once the zeros at its end are taken off."""
    while coefficients and coefficients[-1] == 0:
        coefficients.pop()
    return coefficients


def _derivative(f: Polynomial) -> Polynomial:
    return [k * c for k, c in enumerate(f)][1:]


def _top_cancelled(f: Polynomial, g: Polynomial) -> Polynomial:
    """b f - a x^k g, for the leading coefficients a of f and b of g, and k = deg f - deg g >= 0."""
    a, b = f[-1], g[-1]
    shifted = [0] * (len(f) - len(g)) + g
    return _trimmed([b * x - a * y for x, y in zip(f, shifted, strict=True)])


def _value(f: Polynomial, x: int, scale: int) -> int:
    """f(x / scale) times scale to the degree of f, which keeps its sign. By Horner's rule."""
    value, power = 0, 1
    for c in reversed(f):
        value = value * x + c * power
        power *= scale
    return value


def _sign_changes(sequence: list[Polynomial], x: int, scale: int) -> int:
    """How often the sign changes along the polynomials' values at x / scale, leaving out zeros."""
    signs = [_sign(_value(f, x, scale)) for f in sequence]
    return sum(1 for one, following in pairwise(filter(None, signs)) if one != following)


def _newton_cuts(f: Polynomial, last_cuts: list[int], interval: Interval) -> list[int]:
    """Where to cut the interval next, times its scale; nowhere, once it is about a unit wide.

    The cuts are on each side of a step of Newton's method from the first of the last cuts, and in
    the middle, in case that step is poor.
    """
    low, high, scale = interval
    if high - low <= 2:
        return []
    x, middle = last_cuts[0], (low + high) // 2
    slope = _value(_derivative(f), x, scale)
    if slope:
        x -= _value(f, x, scale) // slope
    if not low <= x <= high:
        return [middle]
    return [x - 1, x + 1, middle]


def _read_field(value: Any, digits: int, degree: int) -> Field:
    """The member 'field', whose polynomial may have at most this degree."""
    members = _read_object(value, ["polynomial", "interval"], "the field")
    written = members["polynomial"]
    _expect(
        isinstance(written, list) and 2 <= len(written) - 1 <= degree,
        f"the field's polynomial must be a list, of a degree from 2 to the limit of {degree}",
    )
    coefficients = _read_rationals(written, len(written), "the field's polynomial", digits)
    # The verdict quotes them as they are written, so even '3/1' will not do.
    _expect(
        not any("/" in text for text in written) and coefficients[-1],
        "the field's polynomial must have integer coefficients, of which the last is not 0",
    )
    low, high = _read_rationals(members["interval"], 2, "the field's interval", digits)
    _expect(low < high, "the field's interval must have its lower end first")
    scale = low.denominator * high.denominator
    interval = Interval(int(low * scale), int(high * scale), scale)
    return Field(list(map(int, coefficients)), interval, digits)


def _read_rationals(value: Any, length: int, name: str, digits: int) -> list[Fraction]:
    """A list of this length, of strings such as '-2' and '3/4'."""
    _expect(isinstance(value, list) and len(value) == length, f"{name} must list {length} numbers")
    for text in value:
        is_rational = isinstance(text, str) and len(text) <= digits and ENTRY.fullmatch(text)
        _expect(is_rational, f"{name} must hold strings p/q, within the limit of {digits} digits")
    return [Fraction(_rational(text)) for text in value]


def _read_algebraic(text: str, name: str, field: Field) -> Algebraic:
    """The number in a string such as '1/2 - theta + 3*theta^2'."""
    problem = f"{name} must be a polynomial in theta, with rising powers below {field.degree}"
    coefficients: list[Fraction | int] = []
    for term in text.replace(" - ", " + -").split(" + "):
        if ENTRY.fullmatch(term):
            coefficient, power = _rational(term), 0
        elif match := TERM.fullmatch(term):
            sign, size, exponent = match.groups(default="1")
            coefficient, power = _rational(sign + size), int(exponent)
        else:
            raise MalformedError(problem)
        _expect(len(coefficients) <= power < field.degree, problem)
        coefficients += [0] * (power - len(coefficients)) + [coefficient]
    divisor = lcm(*(c.denominator for c in coefficients))
    return Algebraic(field, [int(c * divisor) for c in coefficients], divisor)


def _field_statement(field: dict[str, list[str]]) -> str:
    """The statement that says which number theta is, from the member 'field' once it is read."""
    terms = [f"{c}*x^{k}" for k, c in enumerate(field["polynomial"]) if c != "0"]
    polynomial = " + ".join(reversed(terms)).replace("+ -", "- ")
    # A factor 1, a power 0 and an exponent 1 are left out.
    polynomial = re.sub(r"(?<![0-9])1\*(?!x\^0)|\*x\^0|\^1(?![0-9])", "", polynomial)
    low, high = field["interval"]
    return (
        f"the entries lie in Q(theta), where theta is the only root of {polynomial} "
        f"between {low} and {high}"
    )


# Reading. Each function takes a piece of parsed JSON, and raises MalformedError unless it has
# just the form that is asked for. `name` is what the message calls it.


def _expect(condition: object, problem: str) -> None:
    if not condition:
        raise MalformedError(problem)


def _read_claims(certificate: Any) -> dict[str, Any]:
    """The claims by name, once the certificate's format, version and members are right."""
    is_ours = isinstance(certificate, dict) and certificate.get("format") == FORMAT
    _expect(is_ours, f"the format is not {FORMAT}")
    _expect(
        certificate.get("version") in ("1", VERSION_WITH_FIELD),
        "this checker reads versions '1' and '2'; a later version needs a newer checker",
    )
    members = ["format", "version", "A", "F", "V", "claims"]
    if certificate["version"] == VERSION_WITH_FIELD:
        members.append("field")
    _read_object(certificate, members, "the certificate")
    return _read_object(certificate["claims"], CLAIMS, "the list of claims")


def _read_object(value: Any, members: Sequence[str], name: str) -> dict[str, Any]:
    """An object with these members and no others."""
    _expect(isinstance(value, dict), f"{name} must be an object")
    for member in value:
        _expect(member in members, f"{name} has an unknown member {str(member)[:40]!r}")
    for member in members:
        _expect(member in value, f"{name} lacks {member!r}")
    return dict(value)


def _read_count(text: Any, name: str, below: int) -> int:
    is_count = isinstance(text, str) and COUNT.fullmatch(text) and int(text) < below
    _expect(is_count, f"{name} must be a string that holds a whole number below {below}")
    return int(text)


def _read_indices(value: Any, length: int, name: str, below: int) -> list[int]:
    _expect(isinstance(value, list) and len(value) == length, f"{name} must list {length} indices")
    return [_read_count(text, f"each of {name}", below) for text in value]


def _read_shape(a: Any) -> tuple[int, int]:
    """The number of A's rows and the length of its first row, neither of which may be 0."""
    problem = "A must have rows and columns"
    _expect(isinstance(a, list) and a, problem)
    first_row = a[0]
    _expect(isinstance(first_row, list) and first_row, problem)
    return len(a), len(first_row)


def _read_matrix(
    value: Any, height: int, width: int, name: str, digits: int, field: Field | None
) -> Matrix:
    """A matrix of this shape, from a list of rows of strings."""
    _expect(isinstance(value, list) and len(value) == height, f"{name} must have {height} rows")
    matrix = []
    for number, row in enumerate(value, 1):
        place = f"{name}: row {number}"
        _expect(isinstance(row, list) and len(row) == width, f"{place} must have {width} entries")
        matrix.append(_read_row(row, place, digits, field))
    return matrix


def _read_row(row: list[Any], name: str, digits: int, field: Field | None) -> list[Number]:
    """The numbers in a row of strings such as '-2' and '3/4', of at most `digits` characters.

    If there is a field, they may be polynomials in theta.
    """
    # This shortcut, and the one for "0", only save time.
    if _are_plain_integers(row, min(digits, MAX_INT_DIGITS)):
        return list(map(int, row))
    numbers: list[Number] = []
    for j, text in enumerate(row):
        if text == "0":
            numbers.append(0)
        elif isinstance(text, str) and len(text) <= digits and ENTRY.fullmatch(text):
            numbers.append(_rational(text))
        elif field and isinstance(text, str) and len(text) <= digits:
            numbers.append(_read_algebraic(text, f"{name}, column {j + 1}", field))
        else:
            raise MalformedError(
                f"{name}, column {j + 1} must be a string such as '3/4', "
                f"within the limit of {digits} digits"
            )
    return numbers


def _are_plain_integers(row: list[Any], digits: int) -> bool:
    """Whether the row has entries, and each is a string of 1 to `digits` of the digits 0-9."""
    if set(map(type, row)) != {str} or "" in row:
        return False
    joined = "".join(row)
    return max(map(len, row)) <= digits and joined.isascii() and joined.isdigit()


def _rational(text: str) -> Fraction | int:
    # Decimal converts exactly, and is not subject to Python's limit on digits.
    numerator, _, denominator = text.partition("/")
    if not denominator:
        return int(Decimal(numerator))
    return Fraction(int(Decimal(numerator)), int(Decimal(denominator)))


# The file and the command


def load(source: Path | bytes, max_bytes: int = MAX_BYTES) -> Any:
    """The parsed JSON in a file, or in these bytes. Raises MalformedError if there is none."""
    try:
        size = len(source) if isinstance(source, bytes) else source.stat().st_size
        _expect(size <= max_bytes, f"the file is larger than the limit of {max_bytes} bytes")
        data = source if isinstance(source, bytes) else source.read_bytes()
        return json.loads(data, object_pairs_hook=_without_repeats)
    except (OSError, ValueError, RecursionError) as error:
        raise MalformedError(f"the file is unreadable, cut short or not JSON: {error}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object. With a repeated key, a person might read one value while we check another."""
    _expect(len(dict(pairs)) == len(pairs), "an object has the same key twice")
    return dict(pairs)


def _write(descriptor: int, line: str) -> None:
    """Write all of a line, or raise OSError. `print` can lose it and raise nothing."""
    with open(descriptor, "w", errors="backslashreplace", closefd=False) as stream:
        stream.write(line + "\n")


def main(arguments: list[str]) -> int:
    """Check the file that the arguments name, write the verdict, and return the exit status."""
    standard_output, standard_error = 1, 2
    try:
        _expect(len(arguments) == 1, "give one certificate file")
        statements = check(load(Path(arguments[0])))
    except RejectedError as rejection:
        with suppress(OSError):
            _write(standard_error, f"Rejected: {rejection}")
        return 2 if isinstance(rejection, MalformedError) else 1
    try:
        _write(standard_output, "\n- ".join(["Proved:", *statements]))
    except OSError as error:
        with suppress(OSError):
            _write(standard_error, f"Standard output cannot be written: {error}")
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
