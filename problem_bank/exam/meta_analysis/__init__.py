"""Meta-analysis, in the exam style."""
