"""Worksheets and keys."""
