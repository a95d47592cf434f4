"""Run someone's Python or MATLAB function as it is, and record what its variables hold."""
