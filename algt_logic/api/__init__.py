"""The Python API: `Language`, and the objects that it gives and raises."""
