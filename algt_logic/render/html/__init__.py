"""A page for proofs, and specs for notebooks."""
