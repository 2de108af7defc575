"""Reaches SWI-Prolog, in this process or in a child, and runs jobs on it."""
