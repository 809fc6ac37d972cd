"""What is said about each kind of result: a `Sheet` for the printers, or text and JSON directly."""
