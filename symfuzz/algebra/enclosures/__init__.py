"""The real functions, and rigorous enclosures of formulas made of them."""
