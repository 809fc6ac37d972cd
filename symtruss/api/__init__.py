"""The public functions and what they return. `symtruss/__init__.py` lists the names."""
