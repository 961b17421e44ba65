"""`load_factorization`: opens a stored JSON result, and checks it again.

Nothing in the file is trusted. The method runs again on the stored A with the stored choices, and
every stored value must equal the one that comes out.

The choices are the basic rows, a basis of A's rows; the nodes, the columns of A that generate the
others; and the expansions. The expansion ξ(i) is convex weights that give column i from the nodes,
once each column is scaled to sum to 1 on the basic rows.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from .._errors import InputError
from .._exact.matrix import Matrix
from .._factors.stochastic import SIDES
from .._formats.grid import Grid, Labels, Table
from .._formats.lazy_rows import MatrixRows
from .._formats.objects import from_object
from .._formats.options import Limits, Options
from .._formats.read import load_json
from .._formats.tables.cells import to_table
from .._formats.text.json_documents import json_labels, stored_matrix
from .._present.data import to_json
from .._results.inputs import nonnegative
from .._runtime.work import SERIAL
from .api import Factorization
from .choices import Choices, check_rule
from .engines import check_engine, solve


def _expansions_from_v(
    a: Matrix, v: Matrix, basic_rows: Sequence[int], nodes: Sequence[int], columns: Sequence[int]
) -> dict[int, list[Fraction]]:
    """The expansions ξ(i) of these columns, which a file holds only by way of V.

    V[k, i] = c_k·ξ_k(i)·y(i), where y is the sum of the basic rows, and the constant c_k depends on
    how the factors were normalized. At the k-th node ξ_k is 1, which shows c_k. Dividing it out
    leaves ξ(i) times y(i), and the weights sum to 1.
    """
    inverse_c = [sum(a[j, i] for j in basic_rows) / v[k, i] for k, i in enumerate(nodes)]
    expansions = {}
    for i in columns:
        # In a damaged file the lengths can differ. That is refused later, with the reason.
        parts = [x * scale for x, scale in zip(v.column(i), inverse_c, strict=False)]
        expansions[i] = [part / sum(parts) for part in parts]
    return expansions


def _stored_table(
    data: dict[str, Any], name: str, options: Options, rows: Labels = None, columns: Labels = None
) -> Table:
    """The matrix of this name with these labels, over the stored field if there is one."""
    if "field" not in data:
        return to_table(Grid(from_object(data[name], options).rows, rows, columns), options)
    matrix = stored_matrix(data, name, options.limits)
    for labels, count in zip((rows, columns), matrix.shape, strict=True):
        if labels is not None and len(labels) != count:
            raise InputError(f"there are {len(labels)} labels for a side of length {count}")
    return Table(MatrixRows(matrix), rows, columns, has_roots=True)


def _recomputed(data: dict[str, Any], options: Options) -> Factorization:
    """The factorization of the stored A, by the stored choices and engine, in the stored scale."""
    labels = json_labels(data["row_labels"]), json_labels(data["column_labels"])
    a = nonnegative(_stored_table(data, "A", options, *labels))

    basic_rows = [int(i) for i in data["basic_rows"]]
    nodes = [int(i) for i in data["nodes"]]
    # The columns whose expansion the caller gave. The stored rule decides all the others.
    own_columns = [int(i) for i in data["own_expansions"]]
    choices = Choices(check_rule(data["expansion"]), basic_rows, nodes)
    if own_columns:
        v = _stored_table(data, "V", options).matrix
        own = _expansions_from_v(a.matrix, v, basic_rows, nodes, own_columns)
        choices = replace(choices, own_expansions=own)

    # Release 1.0 had only the fast engine, and did not record it. A field leaves no choice.
    engine = "auto" if "field" in data else check_engine(data.get("engine", "fast"))
    result = Factorization(a, solve(a.matrix, choices, engine, SERIAL))
    # The components were rescaled, if F's "columns" or V's "rows" were made to sum to 1.
    if data.get("normalized") in SIDES:
        result._normalize(data["normalized"])
    return result


def load_factorization(path: Any, *, limits: Limits | None = None) -> Factorization:
    """Open a factorization that was saved as JSON, by this release or an earlier one.

    It is computed again with the stored choices and engine, and refused if any value differs. A
    stored number field is checked too.

    Args:
        path: A file name, the JSON as text, or the result of `to_dict()`.
        limits: The largest input to accept.

    Returns:
        The `Factorization`, as `factorize` gave it.

    Raises:
        InputError: It cannot be read, it is not a stored factorization, or one of its values is not
            what its A and its choices give.

    Example:
        >>> from latticenmf_exact import factorize
        >>> load_factorization(factorize("1 2; 2 4").export("json")).V
        Matrix([[1, 2]])
    """
    options = Options(limits=limits or Limits())
    data = load_json(path, options)
    if not isinstance(data, dict) or data.get("format") != "latticenmf-factorization":
        raise InputError("this is not a stored factorization: save one in the format json")
    try:
        result = _recomputed(data, options)
    except InputError:
        # It is a ValueError too, but already names its cause.
        raise
    except (LookupError, TypeError, ValueError, ZeroDivisionError) as error:
        raise InputError(f"the stored factorization is incomplete or damaged ({error!r})") from None
    # Warnings were about the original input, which is gone, so they are taken as they stand.
    warnings = data.get("warnings")
    result._doubts = tuple(map(str, warnings)) if isinstance(warnings, list) else ()
    # Through JSON and back, so that like is compared with like. An older file has fewer keys.
    again = load_json(to_json(result.to_dict()), options)
    for key, value in data.items():
        # The field was checked as it was read, and has more than one right description.
        if key != "field" and again.get(key) != value:
            raise InputError(f"the stored {key!r} is not what the stored A and choices give")
    return result
