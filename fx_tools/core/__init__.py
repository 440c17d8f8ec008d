"""The finance: immutable values and pure Decimal functions."""
