"""Drawings and plots. Matplotlib is imported only when one is saved."""
