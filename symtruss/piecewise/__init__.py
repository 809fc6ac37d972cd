"""Fits laws in several whole variables that hold piece by piece. It knows no mechanics.

1. Given planes, along which a law may change, cut the points into *chambers* (`cuts`).
2. Each value is reduced to its *image* modulo a prime (`modular`), so that the search handles only small numbers.
3. In a chamber, the images of each class of residues get one rational function (`chamber_law`, `interpolation`).
4. Chambers that share a law are joined into *regions*, each a convex set of whole points (`partition`, `region`).
5. The monomials of each law are now known, and its coefficients are fitted to the exact values (`exact_fit`).

`fit.fit_pieces` takes these steps and returns *pieces*, each a law with its region (`piece`). An *axis* is the number
of a coordinate of a point.

Of a law that has been found, `patch` gives the signs over one class of a piece, and `peaks` the greatest values.
"""
