"""Logistic regression, in the exam style."""
