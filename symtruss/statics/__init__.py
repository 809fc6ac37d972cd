"""One structure, solved exactly.

Equilibrium is A t + f = 0, with t a bar's force over its length, so that A holds coordinate differences and no
roots. The rank of A gives the mechanisms and the redundants, the force method closes the gaps that redundants
leave, and a displacement is the Maxwell-Mohr sum of t t' l³/EF.
"""
