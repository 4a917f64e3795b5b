"""Yes, no or unknown: identities, exact constants, and the decision procedure."""

import symfuzz.algebra.bounds  # noqa: F401  (it registers the enclosures of binders)
