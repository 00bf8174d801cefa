"""Random families, timed runs, peers and the plot."""
