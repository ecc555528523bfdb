"""Choosing a paper's questions, and giving each student numbers of their own."""
