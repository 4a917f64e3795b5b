"""The answer to a `derive`: its closed form, its steps and its plot."""
