"""Actuarial models, in the exam style."""
