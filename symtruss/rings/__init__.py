"""Solves rings, arcs and twisted towers for all counts at once: chains whose cells are related by a rotation.

In axes that turn with the cells, equilibrium and compatibility have constant coefficients. The equations are those
that the checker reads off the rules, with the count as a variable; what comes of them is compared with the exact and
the numeric solver, which read the rules in another way.

Read it in this order:

    axes        the place of each member round the ring, and the axes that turn with it
    equations   what each node, bar and support requires
    modes       the functions of the cell's number in which solutions are written
    segment     the general solution along a row of equal cells
    junctions   where the segments lie, and what stands between them
    solution    the amounts of those solutions, for a load or for a mechanism
    force_method   virtual work, and the redundants of a truss whose cells are determinate
    waves       a closed ring with redundants in each sector, as a sum over its waves
    frequencies, results   what is asked of a solved ring
    classes     one solution for each class of residues of the count
    family      the same for a problem, with its own names
    stretches   a solution as laws along the runs
"""
