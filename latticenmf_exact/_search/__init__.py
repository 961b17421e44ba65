"""Floats search for small factors, and exact arithmetic proves them.

The four stages are those of docs/smallest.md, "How it works":

1. `short` and `scaling` balance the rows and columns of A.
2. `descent` makes starting points, as `strategies` directs, in the rounds of `rounds`.
3. `polish` and `polish_at_rank` turn a start into a solution in floats.
4. `rational` makes that exact, through `zeros`, `spans`, `pinning`, `refinement` and
   `recognition`. For irrational entries, `algebraic` and `singular` join in.

`nearby` enters at stage 3 with a caller's own floats, and `stacked` lays out the arrays.

Nothing here needs a proof, since `Rationalizer.exact` multiplies out whatever is found. The tuning
constants decide only what is found, and how soon: benchmarks/search.py and benchmarks/planted.py
measure their joint effect. But a change to any of them, or to an estimate of work, may change the
factors that a seed gives. These modules import NumPy, so their callers import them late.
"""
