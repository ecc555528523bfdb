"""Survival analysis, in the exam style."""
