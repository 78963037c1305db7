"""The synthetic dataset: the simulator's steps, run over many trials.

`catalogue` lists the trials and deals them into batches. Each of `stages` takes a batch from one
folder to the next, and `kept` spares the trials that have not changed. `stream` makes the same
tables in memory. `manifest` records what made them.
"""
