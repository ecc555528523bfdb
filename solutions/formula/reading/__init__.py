"""What a person types, from characters to a tree. Nothing typed is ever run as code."""
