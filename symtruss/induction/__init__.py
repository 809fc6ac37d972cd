"""From exact solves to a verified law, with the validity that says where it holds.

This is the method of induction of Kirsanov's school: solve the structure for n = 1, 2, 3, ..., and fit each
coefficient of the result. The law is then tested at counts that the fit never saw and against the numeric solver,
and the mechanisms come from the law of the determinant.
"""
