"""Training throughput of the whole machine, beside a plain Keras `fit`.

    python -m benchmarks.training

`plain` is one process with TensorFlow's default threads and Keras's defaults. `ours` is what the
workflow does: a process of one thread per core, several steps per call, and the study's batch
size at the standard preset. `ours, batch 32` leaves that last part out. Run it on an idle machine.
"""

import json
import os
import subprocess
import sys
import time

NETWORKS = [("activity", "halconstm"), ("step", "conv1d")]
TIMED_S = 2.0
KERAS_BATCH = 32
ROW = "{:22}{:>9}{:>16}{:>9}{:>7}{:>13}"


def measure(study: str, name: str, way: str) -> None:
    """Prints windows per second once warm, and the seconds from launch to the first epoch's end."""
    launched_s = time.perf_counter()
    import numpy as np

    from exogait.models.studies.sizes import input_shape, paper_task
    from exogait.models.training import fitting
    from exogait.workflow.settings import resolve

    task, settings = paper_task(study), resolve({"preset": "standard"})["training"][study]
    model, shape = task.study.models[name], input_shape(task, name)
    network = model.build(shape, task.outputs())
    batch = settings["batch_size"] if way == "ours" else KERAS_BATCH
    count = 16_000 if study == "step" else fitting.STEPS_PER_CALL * batch
    x = np.random.default_rng(0).normal(size=(count, *shape)).astype(np.float32)
    y = np.zeros(count, np.float32)
    if way == "plain":
        network.compile(task.study.optimizer.lower(), task.study.loss)
    else:
        fitting.compile_network(network, task.study, model, settings, count)
    ends_s: list[float] = []

    def on_epoch(epoch: int, logs: dict) -> None:
        ends_s.append(time.perf_counter())
        network.stop_training = ends_s[-1] - ends_s[0] > TIMED_S

    clock = fitting.keras.callbacks.LambdaCallback(on_epoch_end=on_epoch)
    network.fit(x, y, batch_size=batch, epochs=1000, callbacks=[clock], verbose=0)
    print(
        json.dumps([count * (len(ends_s) - 1) / (ends_s[-1] - ends_s[0]), ends_s[0] - launched_s])
    )


def throughput(study: str, name: str, way: str) -> tuple[float, float]:
    threads, processes = ("0", 1) if way == "plain" else ("1", len(os.sched_getaffinity(0)))
    environment = os.environ | {
        "TF_NUM_INTRAOP_THREADS": threads,
        "TF_NUM_INTEROP_THREADS": threads,
    }
    command = [sys.executable, "-m", "benchmarks.training", study, name, way]
    running = [
        subprocess.Popen(
            command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        for _ in range(processes)
    ]
    rates, starts_s = zip(
        *(json.loads(process.communicate()[0]) for process in running), strict=True
    )
    return sum(rates), max(starts_s)


def main() -> None:
    print(ROW.format("windows/s", "plain", "ours, batch 32", "ours", "ratio", "start-up, s"))
    for study, name in NETWORKS:
        (plain, _), (small, _), (ours, start_s) = (
            throughput(study, name, way) for way in ("plain", "small", "ours")
        )
        rates = map(round, (plain, small, ours))
        print(ROW.format(f"{study} {name}", *rates, f"{ours / plain:.2f}", f"{start_s:.1f}"))


if __name__ == "__main__":
    measure(*sys.argv[1:]) if sys.argv[1:] else main()
