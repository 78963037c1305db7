"""What a wearer and a motion are.

A `dimensions.Body` has the wearer's segment lengths and mass. A `motion.Motion` is that body's
joint angles over time. `kinematics.forward` turns the angles into each segment's place in the
world. `footing` finds where the feet rest, and `planting` pins them there.
"""
