"""From a capture file to a motion. Start at `trial.load_trial`.

A reader gives the file's labelled points. `labels` finds which marker is which, `tracks` cleans
their paths, and `skeleton` fits the body's lengths and joint angles to them.
"""
