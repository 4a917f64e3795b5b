"""The limits on what a worksheet may ask for. The manual's table is tested against these."""

MAX_BYTES = 5_000_000
MAX_NESTING = 100
MAX_DIGITS = 1000
MAX_DEFINITION_DEPTH = 200
MAX_OPERATIONS = 1_000_000
PYTHON_DEPTH = 12_000  # enough stack for the deepest input that the limits above allow
