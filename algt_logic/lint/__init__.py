"""Finds the mistakes in a spec that loading lets through."""
