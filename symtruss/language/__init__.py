"""The expressions of family files and options: their syntax tree, what each operator does, and what names mean.

An expression is resolved once, with shorthands and settings written out, and then compiled to a plain function of
the counts and indices. Nothing here runs a user's code.
"""
