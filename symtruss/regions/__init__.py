"""What the rules of a family say for all counts at once: periods, and changes of law that come late."""
