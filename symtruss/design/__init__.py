"""Uses of a formula: checks, tables, limits, optima, the numbers of plots and drawings, and girder design.

Each takes the formula's validity along, and falls back on exact solves where the formula is not known to hold.
"""
