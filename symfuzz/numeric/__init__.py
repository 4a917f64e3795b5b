"""Numeric methods, in floats from the definitions of the shapes, and curves to plot."""
