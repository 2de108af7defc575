"""Stage 6: sends goals to the engine, decodes the proofs, and checks divergence."""
