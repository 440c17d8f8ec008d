"""Maintenance commands, run from a checkout with `python -m scripts.NAME`."""
