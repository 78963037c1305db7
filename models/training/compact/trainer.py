"""Train one small network many times over, without building or tracing it again."""

import math

import numpy as np

from exogait.models.training import fitting  # isort: split

import keras
import tensorflow as tf

LEARNING_RATE = 0.008
WEIGHT_DECAY = 0.05
Weights = list[np.ndarray]


class Trainer:
    """Keras's `fit` costs seconds to set up, which is longer than one of these runs takes."""

    def __init__(self, network: keras.Model, loss: str) -> None:
        self.network, self._loss = network, keras.losses.get(loss)
        self._optimizer = keras.optimizers.AdamW(LEARNING_RATE, WEIGHT_DECAY)
        self._optimizer.build(network.trainable_variables)
        self._untrained = network.get_weights()
        self._steps = tf.function(self._take_steps, reduce_retracing=True)
        self._call = tf.function(network, reduce_retracing=True)

    def fresh_weights(self, rng: np.random.Generator) -> Weights:
        """Each kernel's first values in a new order: as good as drawing them again."""
        return [rng.permutation(values.ravel()).reshape(values.shape) for values in self._untrained]

    def fit(self, start: Weights, x: np.ndarray, y: np.ndarray, batches: np.ndarray) -> Weights:
        """`batches` has a row of example numbers for each step."""
        self.network.set_weights(start)
        for variable in self._optimizer.variables:
            variable.assign(tf.zeros_like(variable))
        progress = (np.arange(len(batches)) + 0.5) / len(batches)
        rates = np.minimum(progress / fitting.WARM_UP_SHARE, (1 + np.cos(math.pi * progress)) / 2)
        self._steps(x, y, batches, (LEARNING_RATE * rates).astype(np.float32))
        return self.network.get_weights()

    def predict(self, weights: Weights, x: np.ndarray) -> np.ndarray:
        self.network.set_weights(weights)
        size = 4 * fitting.PREDICTION_BATCH
        return np.concatenate([self._call(x[row : row + size]) for row in range(0, len(x), size)])

    def _take_steps(self, x: tf.Tensor, y: tf.Tensor, batches: tf.Tensor, rates: tf.Tensor) -> None:
        variables = self.network.trainable_variables
        for step in tf.range(tf.shape(batches)[0]):
            with tf.GradientTape() as tape:
                output = self.network(tf.gather(x, batches[step]), training=True)
                loss = tf.reduce_mean(self._loss(tf.gather(y, batches[step]), output))
            self._optimizer.learning_rate.assign(rates[step])
            self._optimizer.apply(tape.gradient(loss, variables), variables)
