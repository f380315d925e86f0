"""Write proof folders. docs/proofs.md says how, and what they hold."""
