"""Checks a certificate against the family's own rules, for all counts. This is the part that has to be trusted.

It solves nothing and fits nothing. Each check is written for one node or one bar whose indices, like the counts, are
variables. Whenever a question has different answers for different values of those, the cell of values is cut, the check
goes on in one part, and it is run again for the other. So all cases are met, and none is named by the certificate.

Read it in this order:

    form, cell     whole variables, and the questions about them
    values, sums   exact values in those variables: zeros, signs, roots and sums
    geometric      the same, with ratios to the power of those variables
    angles, angle_signs   the same, with the sines and cosines of a ring
    scope          what each name stands for
    evaluation     the expressions of the family and of the certificate
    identities, powers, chains   the same, with powers to the counts and names for long values
    rules, question   the family file and its settings
    runs, truss    the structure that the rules make
    certificate    the stored format
    states, loads  forces in equilibrium with the family's load, and their work
    compatibility  displacements that fit them
    ranges, witness, rigidity   the condition `valid`, and that something is claimed at all
    results, force_laws, mechanisms   the claims
    verification, statement   puts them together, and words them

docs/method.md states the theorem.
"""
