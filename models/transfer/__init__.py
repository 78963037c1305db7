"""The sim-to-real experiment: how many real people is the simulator worth?

`experiment.run_curves` trains the compact model on simulated windows, real ones and both, and
scores each on real people that it has not seen. `intervals` pools those scores, and `gap`
measures how far simulated signals are from real ones.
"""
