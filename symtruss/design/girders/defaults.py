"""Structural steel in SI units, as in the examples of Jovanović. Apart, so that the help can show them at no cost."""

MODULUS = "2.06e11"
SHEAR_MODULUS = "8.08e10"
UNIT_WEIGHT = "78000"
