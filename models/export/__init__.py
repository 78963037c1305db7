"""Exported models: writing them, and running them on a user's recording."""
