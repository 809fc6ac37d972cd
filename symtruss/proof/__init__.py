"""Writes certificates. Nothing here is trusted: a claim is proved only once the checker has accepted it.

The laws of a few states of forces, and an order in which the nodes are pinned on, are fitted to exact solves. If the
checker finds a count at which one fails, that structure is solved too, and the fit goes on.
"""
