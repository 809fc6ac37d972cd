"""Uses of a formula: tables, limits and optima."""
