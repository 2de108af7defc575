"""Lowers rules, clauses and properties to steps, from which every back end writes its clauses."""
