"""Text, code, pictures and documents. It solves and fits nothing, and returns strings and bytes without printing."""
