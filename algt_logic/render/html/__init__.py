"""A page for proofs."""
