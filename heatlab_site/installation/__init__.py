"""Where an installation keeps its state, and what it needs of each machine."""
