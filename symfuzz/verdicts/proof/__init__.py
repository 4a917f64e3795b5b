"""Exact arguments for statements about real numbers."""
