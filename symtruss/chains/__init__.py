"""This package solves runs of equal cells as difference equations, for any number of cells.

A *segment* is a row of equal cells, numbered by their *stations* c = 0, 1, ... The unknown forces and displacements of
a cell are the *components* of a vector z(c). Along a segment, equilibrium and compatibility are a linear difference
equation for z with constant coefficients, as the equation of three moments is for a continuous beam. Its solutions are
polynomials in c, and *waves* λᶜ and λ⁻ᶜ in the roots of its characteristic polynomial, which die away from either end.
The *junctions* (ends, supports, point loads, changes of section) give the boundary conditions, whose number does not
depend on the counts. See Bleich and Melan, "Die gewöhnlichen und partiellen Differenzengleichungen der Baustatik".

Read the files in this order:

    system            the equations of one structure, with forces and displacements as unknowns
    segments          finds the rows of equal cells in them
    boundary_problem  one difference equation for each segment, and the equations of the junctions
    extrapolation     the same with the counts as symbols, from a few structures
    modes             the general solution of one difference equation
    conditions        the boundary conditions on the waves
    powers            the powers of the roots
    amplitudes        how much there is of each wave
    span, green       the same without roots, for two pairs of them along equal cells
    unlike_cells      and where the cells change
    waves             chooses among those three
    junctions         meets the boundary conditions, and so gives the law of any sum of unknowns
    solution          does all this for one order of the landmarks; the way in
    forms/            rewrites a law in few and short terms
"""
