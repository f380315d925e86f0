"""Anytime searches. They offer ever better answers, and prove nothing."""
