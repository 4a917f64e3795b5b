"""The second route, in floats from the definitions of the shapes; the cross-check; and curves to plot."""
