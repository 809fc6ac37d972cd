"""Exact numbers and sparse elimination. Knows no mechanics."""
