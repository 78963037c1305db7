"""The simulator against measurements. Start at `run`, or at `people` for worn sensors.

A real trial is replayed from its markers alone, and scored on what was recorded beside them:
force plates (`hits`), the lab's own joint angles (`angles`) and worn sensors (`paired`).
`sensor_fit` finds where a user's own sensors sat.
"""
