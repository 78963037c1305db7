"""What every study shares.

A `study.Study` declares a paper's data, protocols and models. Its `task.Task` cuts windows from
tables and scores predictions. `merging` joins real and simulated windows, and `fitting` trains a
Keras network on them. Only the modules that need TensorFlow import it.
"""
