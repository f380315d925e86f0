"""What a run leaves for people and checkers: text, certificates, proofs and pictures."""
