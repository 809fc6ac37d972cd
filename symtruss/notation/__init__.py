"""From a verified law to the formula tree that an author would write.

A law is laid out as factor * (C1 a³ + C2 c³ + ...), lengths and roots get names, and each part is spelled in its
shortest natural form. The tree is evaluated exactly and compared with the law before anything may print it.
"""
