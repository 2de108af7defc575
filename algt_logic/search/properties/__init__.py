"""Searches for counterexamples to a spec's properties."""
