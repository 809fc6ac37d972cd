"""The kinds of member and the support, each with all that the force method needs to know of it.

An element gives its unknowns, their columns in the equilibrium matrix A, its block of the flexibility matrix F, and
the deformations that loads impose on it. `equilibrium.py` and `flexibility.py` only put these in their places.

Read `base.py`, then `bar.py`, `beam.py` and `support.py`; `shear_beam.py` and `varying.py` build on those. A new kind
of member is a subclass of `Bar` or `Beam` in a file of its own, listed in `kinds.py`.
"""
