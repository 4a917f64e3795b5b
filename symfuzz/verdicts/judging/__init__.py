"""From a claim to its verdict, which the second route then tries."""
