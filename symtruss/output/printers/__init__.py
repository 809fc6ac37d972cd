"""One printer for each format. All read the formula tree, and refuse a node that they do not know."""
