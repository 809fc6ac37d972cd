"""Chooses the counts, gathers exact terms, fits and verifies; then limits and optima."""
