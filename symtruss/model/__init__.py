"""Structures, the families that generate them, and the readers of what users write."""
