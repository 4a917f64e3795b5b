import os

# A fault inside symfuzz must fail a test, and not pass as an `undecided` verdict.
os.environ["SYMFUZZ_DEBUG"] = "1"
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
