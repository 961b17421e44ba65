"""Polyrakis's lattice-subspace method, which factors a nonnegative n×m matrix as A = FV.

The idea: scaled to a common hyperplane, the columns of A are points, and their convex hull is a
polytope K. Each point is a convex combination of the d vertices of K. So each column of A is a
nonnegative combination of the d columns at those vertices. Those columns make F, and the weights
make V. In the paper's terms, the rows of V are the positive basis of a minimal lattice-subspace
that contains the rows of A. Proofs: proofs/factorization.md. Symbols: docs/notation.md.

Read `reference.py` first. It has one plain function for each of these steps:

     1. Set the zero columns aside.
     2. Take the first r independent rows as the basic set y_1, …, y_r. Their sum is y.
     3. Form the basic function β(i) = (y_1(i), …, y_r(i)) / y(i), a point for each column i.
     4. Find the d vertices of K, the convex hull of those points.
     5. Order them as P_1, …, P_d, with the first r independent.
     6. Expand each point in the vertices: β(i) = Σ ξ_k(i)·P_k with ξ ≥ 0.
     7. Add the new vectors y_k = ξ_k·y for k > r.
     8. Solve L·b = (y_1, …, y_d) for the positive basis b. The d×d matrix L is built from the P_k.
     9. Find the nodes: i_k is the first column with β(i_k) = P_k.
    10. V has the rows b_k, and column k of F is column i_k of A over b_k(i_k). Check FV = A.

The fast engine gives the same digits on integer vectors, and scales to large matrices:

    fast.py            runs the steps;
    basic.py           steps 1 to 3 and 9, and asks `_geometry` for steps 4 and 5;
    _geometry/         steps 4 to 6: the vertices, their order, and the expansions;
    positive_basis.py  steps 7 and 8, by a closed form that needs no inverse;
    solution.py        step 10, and what an engine found, as plain data.

Where entries are irrational, `over_field.py` runs the same files with a geometry for any ordered
field. The other questions call `steps.py`, which takes whichever of these two suits the entries.

A call of `factorize` passes through the other files in this order:

    api.py             reads the arguments, and holds the public result, `Factorization`;
    choices.py         checks what a caller chose in steps 2, 5 and 6, for both engines;
    engines.py         picks an engine, or runs both and compares them;
    wording.py         puts the result into words.

Three more start from a finished factorization:

    certificate.py     collects the evidence that the stand-alone checkers verify;
    ranges.py          bounds an entry of V over all the expansions that step 6 allows;
    stored.py          opens a saved result, and computes it again.

The paper is I. A. Polyrakis, "The NMF problem and lattice-subspaces", arXiv:1906.05730.
"""
