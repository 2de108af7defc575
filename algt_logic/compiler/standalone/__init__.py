"""Writes a spec as one Prolog module that needs nothing else."""
