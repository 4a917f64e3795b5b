"""What would mend a refuted claim: a repair, a condition, a hint."""
