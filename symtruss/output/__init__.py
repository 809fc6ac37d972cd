"""Printers, drawings, plots and reports. Returns text and bytes; prints nothing."""
