"""Everything that users write, read into the model: family files, Python sketches, formulas and lists of terms.

Bytes become text in `decoding` alone. What could be read in two ways is refused with its cause.
"""
