"""Closed forms, found by sympy."""
