"""Marking numbers, intervals and columns."""
