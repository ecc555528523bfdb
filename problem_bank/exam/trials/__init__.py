"""Clinical trials, in the exam style."""
