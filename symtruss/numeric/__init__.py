"""The stiffness method in floating point: the independent check. It shares no solving code with statics."""
