"""From one motion to any number of long, varied ones.

`fit.fit_gait` reduces a motion to a `curves.Gait`: one stride, as periodic curves.
`synthesis.synthesise` walks that gait for any time at another cadence and stride, and
`augment.varied_motions` does so for each variant that the config asks for. `population` draws
the built-in people's gaits, and `scenarios` acts out the papers' own sessions with them.
"""
