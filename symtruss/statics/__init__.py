"""Exact statics: equilibrium, redundants, mechanisms and the Maxwell-Mohr sum."""
