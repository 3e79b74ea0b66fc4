"""For watching real servers and workers from a test."""
