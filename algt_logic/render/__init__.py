"""Stage 8: shows trees, proofs and failures, as text and in other formats."""
