"""Enclosures of minima and integrals. Importing it registers them."""
