"""The exam style: whole tasks, comments and sketches. A type's is `write` in the module of its name and topic."""
