"""Linear algebra and polyhedral cones over any ordered field, by the plainest methods.

FLINT's matrices and pycddlib take only rationals. What stands in for them here asks of a number
just what `field.py` lists, so it serves every number field alike. Rational input imports none of
it: `_exact/any_field.py` chooses. See proofs/ordered-fields.md.

    elimination.py  ranks, solutions and null spaces, by Gauss and Jordan;
    simplex.py      linear programs, by the simplex method under Bland's rule;
    rays.py         extreme rays, by the double description method;
    matrix.py       the package's `Matrix`, with entries in such a field.
"""
