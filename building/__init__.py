"""Compiles the kernel modules. It is used by setup.py and the tests, and is not installed."""
