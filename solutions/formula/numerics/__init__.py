"""Evaluating formulas at points, and comparing them by their values."""
