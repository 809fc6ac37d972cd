"""Which exact solves run where: in this process, in workers or on a cluster, with a cache and deadlines.

A solve depends on nothing but its problem and counts, so the results are the same however the work is spread.
"""
