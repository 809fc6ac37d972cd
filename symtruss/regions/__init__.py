"""What the rules of a family say for all counts at once.

Every switch in a rule has a margin, an expression in the counts whose sign decides it. Past the last sign change
of all margins, the *horizon*, a family only repeats itself, with a period that its roundings give. The same
reading gives the *runs* of bars, with the landmarks at which their forces may change their law.
"""
