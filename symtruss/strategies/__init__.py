"""The ways from a problem to its verified formula. `formula` lists them in the order in which they are tried.

    terms       fit the result's own exact terms
    sums        add up the laws of all bars, as the Maxwell-Mohr sum
    extremes    find the bar that carries the most, from the laws of all bars
    totals      give the terms of a total over the members, for `sums`
    greatest    find the member at which an expression is greatest
    positions   fit the result piece by piece over its positions
    chain       solve a run of equal cells as a difference equation

`obstacles` names the properties of a family that rule these out, so that a refusal need not wait for them. `forces`
gives the laws of all bars themselves, and `envelope` their extremes over the positions of a load.
"""
