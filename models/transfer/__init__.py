"""The sim-to-real experiment: what simulated data is worth on real people left out of training."""
