"""The second route: a formula as it was typed, evaluated at one point, by definitions.

It shares the parser with the rest of symfuzz and nothing else, so that a formula which the
evaluator has misread is not misread here too. It can stop a verdict, but never gives one.
"""
