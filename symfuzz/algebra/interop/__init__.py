"""Between our nodes and the user's SymPy expressions."""
