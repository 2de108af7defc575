"""Stage 4: a typed spec becomes Prolog clauses."""
