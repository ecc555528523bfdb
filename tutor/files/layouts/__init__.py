"""Reshaping a table, in whatever layout it came, into a column for each of a method's fields."""
