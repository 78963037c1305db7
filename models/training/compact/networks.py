"""The compact networks. They are plain convolutions, so LiteRT runs them as they are."""

import keras
from keras import layers

FILTERS, WIDTHS = (24, 32, 48, 48), (7, 5, 5, 5)
CAUSAL_FILTERS, DILATIONS = 20, (1, 2, 4, 8, 16)


def compact(
    shape: tuple[int, ...], outputs: int, activation: str | None, is_timed: bool
) -> keras.Model:
    """Four strided convolutions, then a mean over time, unless the label `is_timed` to the end."""
    x = inputs = keras.Input(shape)
    for filters, width in zip(FILTERS, WIDTHS, strict=True):
        stride = 1 if x.shape[1] < 32 else 2 if x.shape[1] < 256 else 4
        x = layers.Conv1D(filters, width, stride, activation="relu")(x)
    x = layers.Flatten()(x) if is_timed else layers.GlobalAveragePooling1D()(x)
    return keras.Model(inputs, layers.Dense(outputs, activation)(x))


def causal(channels: int, outputs: int) -> keras.Model:
    """Class probabilities for each sample, from that sample and the 62 before it."""
    inputs = keras.Input((None, channels))
    x = layers.Dense(CAUSAL_FILTERS)(inputs)
    for dilation in DILATIONS:
        x += layers.Conv1D(
            CAUSAL_FILTERS, 3, padding="causal", dilation_rate=dilation, activation="relu"
        )(x)
    return keras.Model(inputs, layers.Dense(outputs, "softmax")(x))
