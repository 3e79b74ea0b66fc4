"""Times the real server on loopback. Run `python -m benchmarks`; docs/speed.md has the method and the figures."""
