"""What every other package shares. It imports none of them.

`table` is the format in which simulated and real recordings meet. A table is read as
`stretches` without gaps, which are cut into `windows` and dealt into `splits`. `errors`, `files`,
`sheets` and `limits` turn a user's bad input into a clear message.
"""
