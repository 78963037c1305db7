"""The simulator: from a capture file to tables of sensor signals.

Data flows down this list of packages, and none imports one that comes after it.

body         What a wearer and a motion are
mocap        A capture file -> a motion
gait         A motion -> a periodic gait -> long, varied motions
exoskeleton  A motion -> a simulation, with contact and forces
sensors      A simulation -> a table of signals
dataset      Those steps over a batch of trials, with a manifest
validation   Simulations against force plates and real sensors
"""

if __name__ == "sim":  # found at the top of a clone, under its released name
    import sys

    from exogait.moved import stand_in

    sys.modules[__name__] = stand_in(__name__)
