"""Finds the best design over several counts, positions and dimensions, subject to constraints.

Read it in this order:

    ranges, constraints   what may be chosen, and what is asked of it
    intervals             bounds on a function and its slopes, over many boxes at once
    zones, cases          for each choice of whole values, the results as exact functions of the dimensions
    local                 a local optimum by SciPy, with its Lagrange multipliers
    branching             branch and bound, which shows that nothing in the range is better
    sharpening            that optimum to many digits, and exactly if it can be
    best                  puts them together
    survey                the result on a grid, for a picture
"""
