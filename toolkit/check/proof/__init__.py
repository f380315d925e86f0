"""Check proofs: lemmas for the leaves of a certificate or, in format 1, a DRAT refutation."""
