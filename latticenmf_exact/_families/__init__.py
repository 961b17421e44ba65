"""How does the answer depend on a parameter? Where are the thresholds?

A family is a matrix of rational functions of one real parameter a. `sweep.py` runs an ordinary
algorithm over ℚ(a), interval by interval, and `questions.py` has the algorithms. `validity.py`
finds where a matrix is nonnegative and where factors hold, apart from any sweep. The proofs are in
proofs/families.md.
"""
