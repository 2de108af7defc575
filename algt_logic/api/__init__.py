"""The objects that `Language` gives and raises."""
