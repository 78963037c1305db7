"""Run a LiteRT network. This needs no TensorFlow."""

import numpy as np
from ai_edge_litert.interpreter import Interpreter, OpResolverType

LITERT_BATCH = 1024


def litert_predict(model: bytes, x: np.ndarray) -> np.ndarray:
    # The default delegate announces itself on the console, and these networks do not need it.
    kernels = OpResolverType.BUILTIN_WITHOUT_DEFAULT_DELEGATES
    interpreter = Interpreter(model_content=model, experimental_op_resolver_type=kernels)
    index, outputs = interpreter.get_input_details()[0]["index"], []
    for row in range(0, len(x), LITERT_BATCH):
        batch = x[row : row + LITERT_BATCH]
        interpreter.resize_tensor_input(index, batch.shape)
        interpreter.allocate_tensors()
        interpreter.set_tensor(index, batch)
        interpreter.invoke()
        outputs.append(interpreter.get_tensor(interpreter.get_output_details()[0]["index"]))
    return np.concatenate(outputs)
