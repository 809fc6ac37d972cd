"""Design methods for girders, each after a paper: tapered sections, equivalent beams and elastic supports."""
