"""Among equal formulas, the one that a person would print."""
