"""Drills and mock exams, as state machines that take commands and return events. Nothing here reads or prints."""
