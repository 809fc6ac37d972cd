"""The laws of a state of forces: a formula for every bar, in its indices and the counts.

Along a run of bars a force follows one law between landmarks, such as supports and loads. `search` fits those pieces to
exact solves, for each `subject`, and `agreement` tests them. Where the redundants act on one another no fit would do,
and `chains` solves for the pieces instead. `member_values` takes an expression of such laws.
"""
