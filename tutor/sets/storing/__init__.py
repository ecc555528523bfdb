"""A set's folder and its set.json."""
