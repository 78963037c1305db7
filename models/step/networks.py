"""One shallow network with seven kinds of convolution."""

from functools import partial

import keras
from keras import layers

FILTERS = 36
# Each kind's layer, the shape that a window is folded into, and its pooling.
KINDS = {
    "conv1d": (partial(layers.Conv1D, FILTERS), (30, 3), layers.MaxPooling1D),
    "conv2d": (partial(layers.Conv2D, FILTERS), (10, 3, 3), layers.MaxPooling2D),
    "conv3d": (partial(layers.Conv3D, FILTERS), (5, 3, 2, 3), layers.MaxPooling3D),
    "depthwise": (layers.DepthwiseConv2D, (10, 3, 3), layers.MaxPooling2D),
    "dilated": (partial(layers.Conv2D, FILTERS, dilation_rate=2), (10, 3, 3), layers.MaxPooling2D),
    "transposed": (partial(layers.Conv2DTranspose, FILTERS), (10, 3, 3), layers.MaxPooling2D),
    "grouped": (partial(layers.Conv2D, FILTERS, groups=3), (10, 3, 3), layers.MaxPooling2D),
}


def shallow(shape: tuple[int, ...], outputs: int, kind: str) -> keras.Model:
    convolution, folded, pooling = KINDS[kind]
    return keras.Sequential(
        [
            keras.Input(shape),
            layers.Reshape(folded),
            convolution(kernel_size=3, padding="same", activation="relu"),
            pooling(2),
            layers.Flatten(),
            layers.Dense(128, "relu"),
            layers.Dense(outputs, "sigmoid"),
        ]
    )
