"""Our own small model: quick to train on a CPU, and indifferent to which way up the sensor is."""
