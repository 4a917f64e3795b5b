"""Auditing a manuscript: its formulas become ordinary claims. There is no mathematics here."""
