"""Families, their rules, and the structures that the rules build.

A family and a user's choices make a `Problem`. At given counts its rules are run through a `Builder`, which checks
them and gives a `Structure`. Each kind of load and of result is one record, which declares its keys.
"""
