"""Laws in several whole variables that hold piece by piece; no mechanics.

Given planes along which a law may change cut the points into cells. In a cell, each class of residues has one rational
function. Cells that share their functions are joined into regions, each a convex set of whole points.
"""
