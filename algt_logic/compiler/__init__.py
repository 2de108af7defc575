"""Turns a typed spec into Prolog clauses, and trees into Prolog terms."""
