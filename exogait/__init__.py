"""From gait captures to simulated wearable-sensor data and trained models."""

from exogait.core.places import ROOT
from exogait.moved import answer_to_old_names

__all__ = ["ROOT"]

answer_to_old_names()
