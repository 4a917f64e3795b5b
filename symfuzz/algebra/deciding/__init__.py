"""Yes, no or unknown: identities, exact constants, and the decision procedure."""
