"""From a simulation to a table of sensor signals. Start at `tables`.

`imu` gives an ideal accelerometer and gyroscope anywhere on the body. `wearing` adds what flesh
and clothes do to them, and `effects` what electronics do. `recording` puts the sensors, forces
and labels into columns.
"""
