"""Epidemiology, in the exam style."""
