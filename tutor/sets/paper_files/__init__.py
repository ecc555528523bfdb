"""Reading a lecturer's paper file."""
