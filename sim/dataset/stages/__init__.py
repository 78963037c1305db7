"""The simulator's stages, in order: builtin, read, fit, augment, simulate and sense.

Each takes one batch of trials from the last stage's folder to its own. `scenario` does all of
that in one go for a study's own sessions. A stage is a module to itself, so that it is redone
only when code that it runs has changed.
"""
