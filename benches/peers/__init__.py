"""Other solvers, each run as `python -m peers.NAME SCENARIO SECONDS FLEET...` with none of our code."""
