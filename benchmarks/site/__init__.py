"""What the benchmark runs inside an installation: its baseline views, and the building of its made-up data."""
