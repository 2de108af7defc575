"""Proofs and specs, typeset with mathpartir."""
