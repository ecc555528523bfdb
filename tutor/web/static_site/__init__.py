"""The page as static files, with the engine in Pyodide."""
