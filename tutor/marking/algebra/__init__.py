"""Marking formulas and derivations."""
