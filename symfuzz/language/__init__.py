"""The worksheet language: reading text, and evaluating what it says. Nothing is run as Python."""
