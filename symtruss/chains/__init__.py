"""Runs of equal cells, solved as difference equations for any number of cells.

Along such a run, equilibrium and compatibility are a linear recurrence with constant coefficients. Its solutions are
polynomials in the number c of the cell, and powers λᶜ and λ⁻ᶜ of the roots of its characteristic polynomial. What lies
between the runs gives a system of equations for their amounts, whose size does not depend on the counts.

    system      one structure's equations, with forces and displacements as unknowns
    stretches   finds the runs of equal cells in them
    outline     what is left when the inside of each is cut out, first at given counts and then for all
    modes       the solutions of one cell's recurrence
    junctions   what the equations between the stretches ask of those, and so the law of every unknown
    conditions  the same for the solutions that die away, as short as can be
    amplitudes  how much there is of each solution that dies away
    regime      puts those together, for one order of the landmarks
    powers      the powers of the roots
    tidy        a law in few and short terms, with the help of common_factor
"""
