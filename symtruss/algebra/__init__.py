"""Exact numbers and sparse elimination. Knows no mechanics.

A value is a rational, a quotient of polynomials in named generators, or a sum of square roots with such
coefficients. Zero has one form in each, so rank and equality need no tolerance. `signs` and `loci` say where an
expression in whole counts keeps its sign, and where it vanishes.
"""
