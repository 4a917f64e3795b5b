"""Fuzzy programs: crisp equivalents, soft constraints and exact solvers."""

from symfuzz.programs import ranking, soft, vertices

__all__ = ["ranking", "soft", "vertices"]
