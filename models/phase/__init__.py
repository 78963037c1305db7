"""Stance and swing from a thigh sensor. `task.run_phase` trains, scores and exports its model."""
