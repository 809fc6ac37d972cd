"""From terms to laws. Knows no mechanics.

A law is one closed form for each class of residues: a polynomial, a rational function, a sum of powers, or a ratio
of such sums. Any 2r terms satisfy some recurrence of order r, so only the terms beyond those that fix a fit are
evidence for it.
"""
