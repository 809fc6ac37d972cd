"""The type of exact values.

They mix freely under + - * and every result takes the simplest type that fits. Divide with `divide`, since
int / int is a float.
"""

from typing import TypeAlias

from flint import fmpq

from symtruss.algebra.rational_function import RationalFunction
from symtruss.algebra.surd import Surd

Rational: TypeAlias = int | fmpq
Exact: TypeAlias = int | fmpq | RationalFunction | Surd
