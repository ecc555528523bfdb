"""What a student has done: the database, scheduling and statistics."""
