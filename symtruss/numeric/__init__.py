"""One structure in floating point, by the direct stiffness method K u = f: the independent check.

It reads the same built structure as `statics`, and shares no solving code with it. Rigid parts are constraints in
doubles, and very stiff springs in mpmath.
"""
