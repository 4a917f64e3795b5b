"""Proofs, counterexamples, repairs and missing conditions, and the runner that limits their time."""
