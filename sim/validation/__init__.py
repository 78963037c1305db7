"""The simulator against measurements. Start at `run`.

A real trial is replayed from its markers alone, and scored on what was recorded beside them:
force plates (`hits`), the lab's own joint angles (`angles`) and worn sensors (`paired`).
"""
