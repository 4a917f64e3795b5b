"""Running statements, in worker processes or in this one."""
