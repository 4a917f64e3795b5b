"""The second route: floats, from the definitions of the shapes. It never reads a derived form."""
