#!/usr/bin/env python3
"""Checks a certificate of bounds on the nonnegative rank.

Usage: python check_rank.py FILE

The nonnegative rank of A, written rank+(A), is the fewest terms in a sum that gives A, where a
term is a nonnegative matrix of rank one. The upper bound is shown by factors F and V. The lower
bound, which holds for real factors, is a sum over blocks: submatrices B, each bounded by a method.

    rank               The rank of B.                                   _rank
    fooling-set        Entries of which no two lie in one rectangle.    _fooling_set_bound
    rectangle-cover    Weights of which no rectangle holds over 1.      _fractional_cover_bound
    integer-cover      A tree of cases that rules out a small cover.    _integer_cover_bound
    restricted-cover   The same, for as many terms as B's rank.         _restricted_cover_bound
    nested-polygon     At rank 3, chords that each need a vertex.       _polygon_bound
    balanced-polygon   The same, with Sylvester's inequality.           _polygon_bound

Each check states the lemma that makes its test enough. In the source of latticenmf-exact,
proofs/certificates.md leads to their proofs in proofs/nonnegative-rank.md, and
docs/certificates.md gives the format. Indices in the file count from 0, and in messages from 1.

The entries are rational, or in version 3 lie in a real number field. The checks are the same for
both, and the section "Numbers of a real number field" gives them the arithmetic.

This file stands alone, and so repeats a little of check_factorization.py. It uses only the
standard library and exact arithmetic, and it solves no linear program. Exit status: 0 every claim
holds, 1 a claim fails, 2 the file is malformed or the verdict cannot be written.
"""

from __future__ import annotations

import json
import re
import sys
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, total_ordering
from itertools import combinations, pairwise, zip_longest
from math import ceil, comb, gcd, lcm
from pathlib import Path
from typing import Any, NamedTuple, Union

FORMAT = "latticenmf-rank-certificate"

# For each method, the version of the format that first has it, and the members of its evidence.
VERSION_OF = {
    "rank": "1",
    "fooling-set": "1",
    "rectangle-cover": "1",
    "nested-polygon": "1",
    "balanced-polygon": "2",
    "integer-cover": "2",
    "restricted-cover": "2",
}
# This version has every method, and a number field. The earlier ones have only rational entries.
VERSION_WITH_FIELD = "3"
EVIDENCE_OF = {
    "rank": (),
    "fooling-set": (),
    "rectangle-cover": ("weights",),
    "nested-polygon": ("centre", "points"),
    "balanced-polygon": ("centre", "points"),
    "integer-cover": ("weights", "tree"),
    "restricted-cover": ("weights", "tree", "row_relations", "column_relations"),
}
# The format makes the weights of a tree whole numbers from 0 to 255.
WEIGHT_BITS = 8
# The member that mentions a larger lower bound, without evidence. It is not a claim.
REMARK = "computed_but_not_proved"

# These limits are round numbers, chosen to bound the time and memory that a file can take. No
# proof depends on them, so a reader may raise them.
MAX_BYTES = 1_000_000_000  # In the file.
MAX_DIGITS = 100_000  # In one entry.
MAX_BOUND = 1_000_000_000  # Every claimed bound is below this.
MAX_RECTANGLES = 100_000  # In one block.
MAX_STEPS = 100_000_000  # In one tree. A step weighs one rectangle on so many entries:
MAX_ENTRIES_IN_STEP = 1000

# Limits on a number field, of the same kind. The two on bits are for each digit of MAX_DIGITS.
MAX_DEGREE = 64
MAX_POLYNOMIAL_BITS_PER_DIGIT = 40  # In all coefficients of a polynomial that is computed.
MAX_POWER_BITS_PER_DIGIT = 10  # In the highest power of an end of an interval around theta.
MAX_NEWTON_STEPS = 16  # Each time that the digits of those ends are doubled.

ENTRY = re.compile("-?[0-9]+(/[1-9][0-9]*)?")
COUNT = re.compile("[0-9]{1,18}")

Number = Union[int, Fraction, "Algebraic"]
Vector = list[Number]
Matrix = list[Vector]  # A list of rows.
Weights = list[list[Fraction]]  # These are rational in every version.
Indices = frozenset[int]  # A set of rows, or of columns.
Entries = int  # A set of entries of B, numbered row by row: bit e is 1 if it holds entry e.


class RejectedError(Exception):
    """A claim is not proved by its evidence."""


class MalformedError(RejectedError):
    """The document is not a certificate that this checker can read."""


def _require(condition: object, problem: str) -> None:
    """A hypothesis of a lemma: without it, the claim is not proved."""
    if not condition:
        raise RejectedError(problem)


def _expect(condition: object, problem: str) -> None:
    """A rule of the format, or a limit on size."""
    if not condition:
        raise MalformedError(problem)


# The two claims


class Block(NamedTuple):
    """The claim that A's submatrix on these rows and columns has rank+ at least `bound`."""

    method: str
    bound: int
    rows: list[int]
    columns: list[int]
    evidence: Any  # Still JSON.


def check(certificate: Any, digits: int = MAX_DIGITS, degree: int = MAX_DEGREE) -> list[str]:
    """The statements that a certificate proves, given as parsed JSON.

    Raises RejectedError at the first fault. An entry may have at most `digits` characters, and the
    field's polynomial at most this `degree`.
    """
    claims = _read_claims(certificate)
    field = _read_field(certificate["field"], digits, degree) if "field" in certificate else None
    n, m = _read_shape(certificate["A"])

    claim = _read_object(claims["upper-bound"], ["bound"], "'upper-bound'")
    upper = _read_count(claim["bound"], "bound", below=MAX_BOUND)
    a = _read_matrix(certificate["A"], n, m, "A", digits, field)
    f = _read_matrix(certificate["F"], n, upper, "F", digits, field)
    v = _read_matrix(certificate["V"], upper, m, "V", digits, field)
    _check_upper_bound(a, f, v)

    claim = _read_lower_claim(claims["lower-bound"])
    listed = _read_list(claim["blocks"], "blocks")
    lower = _read_count(claim["bound"], "bound", below=MAX_BOUND)
    version = certificate["version"]
    blocks = [_read_block(block, number, n, m, version) for number, block in enumerate(listed, 1)]
    _check_lower_bound(a, blocks, lower, digits, field)

    factors_field = "Q(theta)" if field else "the rationals"
    statements = [
        f"the nonnegative rank of A, which is {n} x {m}, is at least {lower}, over the reals",
        f"it is at most {upper}, over {factors_field}",
    ]
    if field:
        statements.append(_field_statement(certificate["field"]))
    if REMARK in claim:
        mentioned = _read_count(claim[REMARK], REMARK, below=upper + 1)
        _expect(mentioned > lower, f"{REMARK} is not above bound")
        statements.append(f"(a lower bound of {mentioned} is mentioned, but NOT proved)")
    return statements


def _check_upper_bound(a: Matrix, f: Matrix, v: Matrix) -> None:
    """Check that F >= 0, V >= 0 and FV = A, where A is n x m, F is n x k and V is k x m.

    Lemma. Then A >= 0, and rank+(A) <= k: each column of F, times its row of V, is a term.
    """
    fails = "claim 'upper-bound' fails"
    _require(all(x >= 0 for row in f + v for x in row), f"{fails}: F or V is negative")
    for j, wanted in enumerate(_columns(a)):
        column = [row[j] for row in v]
        for i, row in enumerate(f):
            if _dot(row, column) != wanted[i]:
                raise RejectedError(f"{fails}: FV differs from A at row {i + 1}, column {j + 1}")


def _check_lower_bound(
    a: Matrix, blocks: list[Block], bound: int, digits: int, field: Field | None
) -> None:
    """Check that the blocks are apart, that their bounds add up to `bound`, and that each holds.

    Lemma. If submatrices of A >= 0 are apart, rank+(A) is at least the sum of their rank+.

    A's terms, cut down to a block, add up to that block. No term is nonzero on two blocks, or it
    would be positive where the rows of one meet the columns of the other, and A is zero there.
    """
    fails = "claim 'lower-bound' fails"
    # This comes first because it limits the work: blocks that are apart are no larger than A.
    _require(_are_apart(a, blocks), f"{fails}: two blocks meet")
    total = sum(block.bound for block in blocks)
    _require(total == bound, f"{fails}: its blocks give {total}")
    for number, block in enumerate(blocks, 1):
        b = [[a[i][j] for j in block.columns] for i in block.rows]
        try:
            proved = _block_bound(b, block, digits, field)
            _require(proved == block.bound, f"its evidence gives {proved}")
        except RejectedError as error:
            raise type(error)(f"{fails} in block {number}: {error}") from None


def _are_apart(a: Matrix, blocks: list[Block]) -> bool:
    """Whether blocks share no row or column, and A is 0 where one's rows meet another's columns."""
    if _has_repeats([i for block in blocks for i in block.rows]):
        return False
    if _has_repeats([j for block in blocks for j in block.columns]):
        return False
    block_of_row = {i: k for k, block in enumerate(blocks) for i in block.rows}
    block_of_column = {j: k for k, block in enumerate(blocks) for j in block.columns}
    for i, row_block in block_of_row.items():
        for j, column_block in block_of_column.items():
            if row_block != column_block and a[i][j]:
                return False
    return True


def _block_bound(b: Matrix, block: Block, digits: int, field: Field | None) -> int:
    """The lower bound on rank+(B) that the evidence proves. B >= 0 is the block's submatrix."""
    method = block.method
    evidence = _read_object(block.evidence, EVIDENCE_OF[method], "the evidence")
    if method == "rank":
        # A sum of k terms has rank at most k.
        return _rank(b)
    if method == "fooling-set":
        return _fooling_set_bound(b)
    if method in ("nested-polygon", "balanced-polygon"):
        triples = [evidence["centre"], *_read_list(evidence["points"], "points")]
        centre, *points = _read_matrix(triples, None, 3, "points", digits, field)
        return _polygon_bound(b, centre, points, balanced=method == "balanced-polygon")

    height, width = len(b), len(block.columns)
    rows = _read_list(evidence["weights"], "weights", height)
    weights = [_read_rationals(row, width, "each row of weights", digits) for row in rows]
    if method == "rectangle-cover":
        return _fractional_cover_bound(b, weights)
    if method == "integer-cover":
        return _integer_cover_bound(b, block.bound, weights, evidence["tree"])
    # The method is "restricted-cover".
    relations = _read_matrix(
        evidence["row_relations"], None, height, "the relations", digits, field
    )
    row_relations = _checked_relations(relations, _columns(b))
    relations = _read_matrix(
        evidence["column_relations"], None, width, "the relations", digits, field
    )
    column_relations = _checked_relations(relations, b)
    return _restricted_cover_bound(b, weights, evidence["tree"], row_relations, column_relations)


# Fooling sets and rectangle covers
#
# A rectangle is a set of rows times a set of columns, on all of which B is positive. The support
# of a term, where it is not 0, is a rectangle. So the terms of a factorization give a cover:
# rectangles that together hold every positive entry.


def _fooling_set_bound(b: Matrix) -> int:
    """The order of B, once B is square and its diagonal is a fooling set.

    Lemma. If B[k, k] > 0 for all k, and B[k, t] B[t, k] = 0 for all k != t, then rank+(B) is at
    least the order of B.

    A rectangle that held diagonal entries k and t would hold (k, t) and (t, k) too. So each
    diagonal entry needs a term of its own.
    """
    order = len(b)
    is_square = all(len(row) == order for row in b)
    _require(is_square and all(b[k][k] for k in range(order)), "an entry of the set is 0")
    for k, t in combinations(range(order), 2):
        if b[k][t] and b[t][k]:
            raise RejectedError(f"entries {k + 1} and {t + 1} share a positive rectangle")
    return order


def _fractional_cover_bound(b: Matrix, weights: Weights) -> int:
    """The sum of the weights, rounded up, once no rectangle weighs over 1. They have B's shape.

    Lemma. If the weights are >= 0, are 0 where B is, and add up to at most 1 on every rectangle,
    then rank+(B) is at least their sum.

    The terms cover all the weight, and each covers at most 1. As no weight is negative, it is
    enough to weigh the maximal rectangles.
    """
    for entry, weight in zip(_flattened(b), _flattened(weights), strict=True):
        if weight != 0:
            _require(weight > 0 and entry > 0, "a weight is negative or on a 0")

    # Columns with one support lie in the same maximal rectangles, so add up their weights first.
    supports = _column_supports(b)
    row_weights: dict[Indices, dict[int, Fraction]] = {}
    for support, column in zip(supports, _columns(weights), strict=True):
        for i in support:
            if column[i]:
                sums = row_weights.setdefault(support, {})
                sums[i] = sums.get(i, 0) + column[i]

    for rows in _maximal_row_sets(supports):
        inside = (sums for support, sums in row_weights.items() if rows <= support)
        if sum(weight for sums in inside for i, weight in sums.items() if i in rows) > 1:
            raise RejectedError(f"the rectangle on its rows {[i + 1 for i in rows]} weighs over 1")
    return ceil(sum(_flattened(weights)))


def _column_supports(b: Matrix) -> list[Indices]:
    """For each column of B, the rows where it is positive."""
    return [frozenset(i for i, x in enumerate(column) if x) for column in _columns(b)]


def _maximal_row_sets(supports: list[Indices]) -> list[Indices]:
    """All intersections of one or more of the columns' supports. The empty set may be among them.

    Lemma. These include the rows of every maximal rectangle, whose columns are then those whose
    supports hold all these rows.

    A maximal rectangle has every row on which all its columns are positive, and the other way
    round.
    """
    intersections: set[Indices] = set()
    for support in set(supports):
        intersections |= {support, *(support & other for other in intersections)}
        _expect(len(intersections) <= MAX_RECTANGLES, f"there are over {MAX_RECTANGLES} rectangles")
    return sorted(intersections, key=sorted)


# Covers by cases


class Relation(NamedTuple):
    """The signs of a vector y with yB = 0, on the rows; or with By = 0, on the columns."""

    positive: set[int]
    negative: set[int]


class Case(NamedTuple):
    """The claim that no `left` or fewer of the candidates cover the `uncovered` entries.

    The candidates are rectangles[start:]. Cases with one parent share that list, to save memory.
    """

    uncovered: Entries
    left: int
    rectangles: list[Entries]
    start: int


def _integer_cover_bound(b: Matrix, claimed: int, weights: Weights, tree: Any) -> int:
    """k + 1, once the tree shows that no k maximal rectangles are a cover, for k = `claimed` - 1.

    Lemma. Then rank+(B) > k, as the support of each term lies in a maximal rectangle.

    A claim of 0 is given k = 0, and so never agrees with its evidence.
    """
    size = max(claimed - 1, 0)
    _check_no_cover(b, size, weights, tree, row_relations=[], column_relations=[])
    return size + 1


def _restricted_cover_bound(
    b: Matrix,
    weights: Weights,
    tree: Any,
    row_relations: list[Relation],
    column_relations: list[Relation],
) -> int:
    """r + 1, once the tree shows that no r narrowed rectangles are a cover, where r = rank B.

    Lemma. Then rank+(B) > r.

    If B = FV with just r terms, F has B's column space and V has B's row space. So the columns of
    F satisfy the row relations, and the rows of V the column relations. By the lemma of
    `_narrowed`, each term still lies in its maximal rectangle when that is narrowed.
    """
    r = _rank(b)
    _check_no_cover(b, r, weights, tree, row_relations, column_relations)
    return r + 1


def _checked_relations(relations: Matrix, vectors: Matrix) -> list[Relation]:
    """The signs of each row y of `relations`, once y.x = 0 for every x among the vectors."""
    _require(all(_dot(y, x) == 0 for y in relations for x in vectors), "a relation does not hold")
    return [
        Relation(
            positive={i for i, x in enumerate(y) if x > 0},
            negative={i for i, x in enumerate(y) if x < 0},
        )
        for y in relations
    ]


def _narrowed(indices: Indices, relations: list[Relation]) -> Indices:
    """These rows, or columns, less those that the relations rule out.

    Lemma. Let x >= 0 be zero outside `indices`, and let y.x = 0 for each relation y. Then x is zero
    outside the result.

    If y is nowhere negative on the indices, y.x is a sum of nonnegative numbers. So x is zero
    wherever y is positive. With those indices gone, another relation may apply.
    """
    while True:
        for positive, negative in relations:
            if positive & indices and not negative & indices:
                indices -= positive
                break
        else:
            return indices


def _narrowed_rectangles(
    b: Matrix, row_relations: list[Relation], column_relations: list[Relation], steps: int
) -> list[Entries]:
    """The maximal rectangles of B, each narrowed by the relations, without repeats or empty ones.

    They are refused if to try each relation on each would take more than so many steps.
    """
    supports = _column_supports(b)
    row_sets, width = _maximal_row_sets(supports), len(supports)
    steps -= len(row_sets) * (1 + len(row_relations) + len(column_relations))
    _expect(steps >= 0, "there are too many rectangles")
    rectangles = set()
    for rows in row_sets:
        columns = frozenset(j for j, support in enumerate(supports) if rows <= support)
        # Entry (i, j) is bit i * width + j, so each row is a shifted copy of row 0.
        in_row_0 = sum(1 << j for j in _narrowed(columns, column_relations))
        rectangles.add(sum(in_row_0 << (i * width) for i in _narrowed(rows, row_relations)))
    return [rectangle for rectangle in rectangles if rectangle]


def _check_no_cover(
    b: Matrix,
    size: int,
    weights: Weights,
    tree: Any,
    row_relations: list[Relation],
    column_relations: list[Relation],
) -> None:
    """Check that no `size` of the narrowed maximal rectangles cover B's positive entries.

    That claim is the first case. A case with no rectangles left is true if some entry is
    uncovered. Any other follows from its `_subcases`, which branch on one uncovered entry. The
    tree, still JSON, is the list of those entries, depth first.

    Lemma. If every case that is reached has an uncovered entry, the first case is true: a cover
    would pass down from case to subcase, until nothing was uncovered.

    The weights have B's shape. They only make the tree shorter, and any that are >= 0 will do.
    """
    entries = _flattened(b)
    planes = _bit_planes(_flattened(weights))
    branch_entries = deque(_read_list(tree, "the tree"))
    steps = MAX_STEPS // (1 + len(entries) // MAX_ENTRIES_IN_STEP)
    rectangles = _narrowed_rectangles(b, row_relations, column_relations, steps)
    positive_entries = sum(1 << e for e, x in enumerate(entries) if x)

    open_cases = [Case(positive_entries, size, rectangles, start=0)]
    while open_cases:
        case = open_cases.pop()
        if not case.uncovered:
            raise RejectedError(f"{size} rectangles cover the positive entries")
        if not case.left:
            continue
        steps -= len(case.rectangles) - case.start
        _expect(steps >= 0, "the tree is too large")
        _require(branch_entries, "the tree leaves a case open")
        e = _read_count(branch_entries.popleft(), "an entry of the tree", below=len(entries))
        entry = 1 << e
        _require(entry & case.uncovered, "the tree asks about an entry that needs no cover")
        # The last of this list is taken next.
        open_cases += reversed(_subcases(case, entry, planes))
    _require(not branch_entries, "the tree goes on after its last case")


def _subcases(case: Case, entry: Entries, planes: list[Entries]) -> list[Case]:
    """One case for each usable candidate that holds this uncovered entry, with that one taken.

    Lemma. If all these cases are true, so is the given one.

    A cover has only usable candidates, and one of them holds the entry. Take the first such. The
    others come after it in the order below, and cover what it leaves.
    """
    usable = _usable_candidates(case, planes)
    holding = [rectangle for rectangle in usable if rectangle & entry]
    in_order = holding + [rectangle for rectangle in usable if not rectangle & entry]
    return [
        Case(case.uncovered & ~rectangle, case.left - 1, in_order, k + 1)
        for k, rectangle in enumerate(holding)
    ]


def _usable_candidates(case: Case, planes: list[Entries]) -> list[Entries]:
    """The candidates that may be part of a cover, by falling gain and then by rising number.

    A rectangle's gain is the weight of the uncovered entries in it. `planes` holds the weights.

    Lemma. In a cover by at most `left` candidates, each one's gain is at least the uncovered
    weight less the `left` - 1 greatest gains.

    As no weight is negative, the gains of a cover add up to at least the uncovered weight.
    """
    candidates = case.rectangles[case.start :]
    uncovered_planes = [(k, plane & case.uncovered) for k, plane in enumerate(planes) if plane]
    uncovered_weight = sum(plane.bit_count() << k for k, plane in uncovered_planes)
    gain = {
        rectangle: sum((rectangle & plane).bit_count() << k for k, plane in uncovered_planes)
        for rectangle in candidates
    }
    ranked = sorted(candidates, key=lambda rectangle: (-gain[rectangle], rectangle))
    least_gain = uncovered_weight - sum(gain[rectangle] for rectangle in ranked[: case.left - 1])
    return [rectangle for rectangle in ranked if gain[rectangle] >= least_gain]


def _bit_planes(weights: list[Fraction]) -> list[Entries]:
    """For each k, plane k: the entries whose weight has bit k set.

    So a set of entries weighs the sum over k of 2^k times the number of its entries in plane k,
    which is quick to count.
    """
    in_range = all(w.denominator == 1 and 0 <= w < 2**WEIGHT_BITS for w in weights)
    _expect(in_range, "a weight is not in 0..255")
    whole = [int(w) for w in weights]
    return [sum(1 << e for e, w in enumerate(whole) if (w >> k) & 1) for k in range(WEIGHT_BITS)]


# Rank 3: nested polygons
#
# A triple stands for the vector of B's column space that begins with it. Up to positive multiples,
# the nonnegative vectors of that space form a convex polygon, the outer one. The columns of B
# span the inner polygon. A nested polygon is a convex one that lies between the two. For points of
# the outer polygon, det(y, z, x) > 0 says that x is on the left of the line from y to z.


def _polygon_bound(b: Matrix, centre: Vector, points: Matrix, balanced: bool) -> int:
    """A lower bound on rank+(B), from a chain of N chords that winds about the centre.

    The centre and the N + 1 points are triples, and a chord joins each point to the next.

    Lemma. If each chord cuts off a column, and the chain makes at most T turns, then every nested
    polygon has at least N/T vertices.

    By `_check_chords`, each chord's angle at the centre has a vertex strictly inside it. And no
    direction lies strictly inside more than T of these angles.
    """
    _check_chords(b, centre, points)
    chords = len(points) - 1
    fewest_vertices = ceil(Fraction(chords, _turns(centre, points)))
    return _fewest_terms(fewest_vertices, balanced)


def _check_chords(b: Matrix, centre: Vector, points: Matrix) -> None:
    """Check that B has rank 3, and that each chord parts the centre from some column of B.

    Lemma. Let the centre c be inside the outer polygon, and y and z on its boundary. Let c be
    strictly on the left of the chord from y to z, and some column strictly on its right. Then,
    seen from c, every nested polygon has a vertex strictly inside the angle from y to z.

    It holds that column, so it has a vertex strictly on the right. The segment from c to that
    vertex crosses the chord's line inside the outer polygon, and so strictly between y and z.
    """
    _require(_rank(b) == 3, "the submatrix does not have rank 3")
    inner = _columns(b[:3])
    p, q, s = inner[:3]
    volume = _dot(_cross(p, q), s)
    _require(volume != 0, "its first three rows and columns are dependent")
    # Cramer's rule gives the vector that z stands for as a combination of B's first three columns.
    # These three rows, times z, give its weights times volume^2. That saves a division.
    cramer = [[x * volume for x in row] for row in (_cross(q, s), _cross(s, p), _cross(p, q))]

    def least_entry(z: Vector) -> Number:
        """Of a positive multiple of the vector that z stands for, leaving out B's zero rows."""
        weights = [_dot(row, z) for row in cramer]
        return min(_dot(row[:3], weights) for row in b if any(row))

    _require(least_entry(centre) > 0, "the centre is not inside the outer polygon")
    for k, z in enumerate(points, 1):
        _require(any(z) and least_entry(z) == 0, f"point {k} is not on the outer boundary")
    chords = list(pairwise(points))
    _require(chords, "there is no chord")
    for k, (y, z) in enumerate(chords, 1):
        line = _cross(y, z)
        _require(_dot(line, centre) > 0, f"chord {k} does not have the centre on its left")
        _require(any(_dot(line, x) < 0 for x in inner), f"chord {k} cuts off no column")


def _turns(centre: Vector, points: Matrix) -> int:
    """The number of turns that the points z_0, ..., z_N make about the centre c, rounded up.

    Lemma. Let each chord have c strictly on its left, and let s_i = det(c, z_0, z_i). Then the
    chord from z_i to z_(i+1) reaches or passes a whole turn exactly when s_i < 0 <= s_(i+1).

    s_i is a positive multiple of the sine of the angle from z_0 to z_i, and each chord adds
    strictly between 0 and pi to that angle.
    """
    line = _cross(centre, points[0])
    sines = [_dot(line, z) for z in points]
    *earlier_chords, last_chord = pairwise(sines)
    turns = 1
    for before, after in earlier_chords:
        if before < 0 <= after:
            turns += 1
    # A last chord that ends just on a whole turn begins no new one.
    before, after = last_chord
    if before < 0 < after:
        turns += 1
    return turns


def _fewest_terms(vertices: int, balanced: bool) -> int:
    """A lower bound on rank+(B), if B has rank 3 and no nested polygon has fewer vertices.

    Lemma. If B = FV with p terms, then some polytope with at most p vertices, of a dimension D
    with 2 <= D <= p - 1, has at least `vertices` facets. We may even take D <= (p + 1)/2, which is
    used if `balanced`.

    The hull of F's scaled columns has dimension rank F - 1. It cuts the plane of B's columns in a
    nested polygon, each of whose edges lies on its own facet. By Sylvester's inequality,
    rank F + rank V <= p + 3; and V will do for F, as B's transpose needs as many vertices as B.
    """
    p = 3
    while True:
        highest = (p + 1) // 2 if balanced else p - 1
        if any(_most_facets(p, dimension) >= vertices for dimension in range(2, highest + 1)):
            return p
        p += 1


def _most_facets(p: int, dimension: int) -> int:
    """The most facets of a polytope with at most p vertices, by McMullen's upper bound theorem."""
    half_down, half_up = dimension // 2, (dimension + 1) // 2
    return comb(p - half_up, half_down) + comb(p - half_down - 1, half_up - 1)


# Exact linear algebra


def _dot(u: Vector, v: Vector) -> Number:
    return sum((x * y for x, y in zip(u, v, strict=True) if x and y), Fraction(0))


def _cross(p: Vector, q: Vector) -> Vector:
    """The cross product of two triples. Its product with a triple s is det(p, q, s)."""
    (p0, p1, p2), (q0, q1, q2) = p, q
    return [p1 * q2 - p2 * q1, p2 * q0 - p0 * q2, p0 * q1 - p1 * q0]


def _rank(rows: Matrix) -> int:
    """The rank, by Gaussian elimination: take out a nonzero row, and clear a column with it."""
    rank = 0
    while rows := [row for row in rows if any(row)]:
        rank += 1
        pivot_row = rows.pop()
        j = next(j for j, x in enumerate(pivot_row) if x)
        to_clear = [i for i, row in enumerate(rows) if row[j]]
        is_dividing = _is_worth_dividing(pivot_row[j], rank)
        if to_clear and is_dividing:
            reciprocal = _reciprocal(pivot_row[j])
            pivot_row = [x * reciprocal for x in pivot_row]
        for i in to_clear:
            row, multiple = rows[i], rows[i][j]
            if not is_dividing:
                row = [pivot_row[j] * x for x in row]
            rows[i] = [x - multiple * y for x, y in zip(row, pivot_row, strict=True)]
    return rank


def _is_worth_dividing(pivot: Number, step: int) -> bool:
    """Whether to divide its row by this pivot, or else multiply the others. The rank is the same.

    A step that does not divide doubles the length of the entries. But in a number field, a
    reciprocal may be longer by a factor of the degree.
    """
    return not isinstance(pivot, Algebraic) or 2**step > pivot.field.degree


def _reciprocal(x: Number) -> Number:
    """1 / x, for x != 0. In a number field it comes from Euclid's algorithm on p and x.

    Throughout, f(theta) = u x and g(theta) = w x. So once g is a constant c != 0, 1 / x = w / c.
    If g reaches 0 instead, then p and x have a common factor, and the certificate is refused.
    """
    if not isinstance(x, Algebraic):
        return 1 / Fraction(x)
    field = x.field
    f, u = field.polynomial, Algebraic(field, [], 1)
    g, w = x.f, Algebraic(field, [x.divisor], 1)
    while len(g) > 1:
        while len(f) >= len(g):
            leading_term = Algebraic(field, [0] * (len(f) - len(g)) + [f[-1]], 1)
            f, u = _top_cancelled(f, g), g[-1] * u - leading_term * w
        _expect(f, "the field's polynomial is reducible: it shares a factor with a divisor")
        content = gcd(*f)
        f, u, g, w = g, w, [c // content for c in f], u * Fraction(1, content)
    return w * Fraction(1, g[0])


def _columns(matrix: list[list[Any]]) -> list[list[Any]]:
    return [list(column) for column in zip(*matrix, strict=True)]


def _flattened(matrix: list[list[Any]]) -> list[Any]:
    return [x for row in matrix for x in row]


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


def _read_claims(certificate: Any) -> dict[str, Any]:
    """The claims by name, once the certificate's format, version and members are right."""
    _expect(isinstance(certificate, dict) and certificate.get("format") == FORMAT, f"not {FORMAT}")
    versions = [*VERSION_OF.values(), VERSION_WITH_FIELD]
    _expect(certificate.get("version") in versions, "this version needs a newer checker")
    members = ["format", "version", "A", "F", "V", "claims"]
    if certificate["version"] == VERSION_WITH_FIELD:
        members.append("field")
    _read_object(certificate, members, "the certificate")
    return _read_object(certificate["claims"], ["upper-bound", "lower-bound"], "the list of claims")


def _read_lower_claim(value: Any) -> dict[str, Any]:
    """The claim 'lower-bound'. If it has a third member, that must be the remark."""
    members = ["bound", "blocks"]
    if isinstance(value, dict) and len(value) > len(members):
        members.append(REMARK)
    return _read_object(value, members, "'lower-bound'")


def _read_block(value: Any, number: int, n: int, m: int, version: str) -> Block:
    """A block of an n x m matrix, whose method is in this version. Its evidence is read later."""
    block = _read_object(value, ["method", "bound", "rows", "columns", "evidence"], "a block")
    method = block["method"]
    is_known = isinstance(method, str) and method in VERSION_OF and VERSION_OF[method] <= version
    _expect(is_known, f"the method {str(method)[:40]!r} is unknown in version {version}")
    rows = [_read_count(i, "a row", below=n) for i in _read_list(block["rows"], "rows")]
    columns = [_read_count(j, "a column", below=m) for j in _read_list(block["columns"], "columns")]
    _expect(rows and columns, f"block {number} is empty")
    _expect(not _has_repeats(rows) and not _has_repeats(columns), f"block {number} repeats a line")
    bound = _read_count(block["bound"], "bound", below=MAX_BOUND)
    return Block(method, bound, rows, columns, block["evidence"])


def _has_repeats(items: list[Any]) -> bool:
    return len(set(items)) != len(items)


def _read_object(value: Any, members: Sequence[str], name: str) -> dict[str, Any]:
    """An object with these members and no others."""
    _expect(isinstance(value, dict), f"{name} must be an object")
    for member in value:
        _expect(member in members, f"{name} has an unknown member {str(member)[:40]!r}")
    for member in members:
        _expect(member in value, f"{name} lacks {member!r}")
    return dict(value)


def _read_list(value: Any, name: str, length: int | None = None) -> list[Any]:
    """A list of this length, or of any if that is None."""
    _expect(isinstance(value, list), f"{name} must be a list")
    _expect(length is None or len(value) == length, f"{name} must have length {length}")
    return list(value)


def _read_count(text: Any, name: str, below: int) -> int:
    is_count = isinstance(text, str) and COUNT.fullmatch(text) and int(text) < below
    _expect(is_count, f"{name} must be a string that holds a whole number below {below}")
    return int(text)


def _read_shape(a: Any) -> tuple[int, int]:
    """The number of A's rows and the length of its first row, neither of which may be 0."""
    _expect(_read_list(a, "A"), "A is empty")
    first_row = _read_list(a[0], "a row of A")
    _expect(first_row, "A is empty")
    return len(a), len(first_row)


def _read_matrix(
    value: Any, height: int | None, width: int, name: str, digits: int, field: Field | None
) -> Matrix:
    """A matrix of this shape, from a list of rows of strings. A height of None allows any."""
    matrix = []
    for number, row in enumerate(_read_list(value, name, height), 1):
        place = f"row {number} of {name}"
        texts = _read_list(row, place, width)
        matrix.append([_read_entry(text, place, digits, field) for text in texts])
    return matrix


def _read_entry(text: Any, name: str, digits: int, field: Field | None) -> Number:
    """The number in a string such as '-2' or '3/4', of at most `digits` characters.

    If there is a field, it may be a polynomial in theta.
    """
    if isinstance(text, str) and len(text) <= digits:
        if ENTRY.fullmatch(text):
            return _rational(text)
        if field:
            return _read_algebraic(text, f"each entry in {name}", field)
    raise MalformedError(f"{name} holds no short p/q, within the limit of {digits} digits")


def _rational(text: str) -> Fraction:
    # Decimal converts exactly, and is not subject to Python's limit on digits.
    numerator, _, denominator = text.partition("/")
    if not denominator:
        return Fraction(int(Decimal(numerator)))
    return Fraction(int(Decimal(numerator)), int(Decimal(denominator)))


# The file and the command


def load(path: Path) -> Any:
    """The parsed JSON in a file. Raises MalformedError if there is none."""
    try:
        _expect(path.stat().st_size <= MAX_BYTES, "the file is too large")
        return json.loads(path.read_bytes(), object_pairs_hook=_without_repeats)
    except (OSError, ValueError, RecursionError) as error:
        raise MalformedError(str(error)) from None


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
