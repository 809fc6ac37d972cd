"""Design methods built on the engine: tapered girders, equivalent beams and elastic supports."""
