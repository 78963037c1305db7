"""Heel height from a phone's motion (Yao, Wen and Wang 2020). No public data is to be had."""

from exogait.models.training.compact.reading import Reading
from exogait.models.training.design import SIMULATED, Case, Compact, Model, Protocol, own_cases
from exogait.models.training.study import Study

SHOES = ("flat", "mid", "ultra")
_NETWORKS, _BASELINES = "exogait.models.footwear.networks", "exogait.models.footwear.baselines"

STUDY = Study(
    name="footwear",
    title="Footwear from a phone (Yao, Wen and Wang 2020)",
    task="exogait.models.footwear.task:Footwear",
    scenario="footwear",
    rate_hz=200.0,
    channels=6,
    cases={
        f"{SIMULATED}_{site}_{seconds}s": Case(None, (site,), window_scale=seconds / 2)
        for seconds in (2, 1, 5)
        for site in ("waist", "hand", "bag")
    }
    | own_cases("footwear"),
    protocols={
        "paper": Protocol(400, 200, SHOES, folds=None),
        "subject": Protocol(400, 200, SHOES),
    },
    models={
        "sensing_hh": Model(f"{_NETWORKS}:sensing_hh"),
        "sensing_hh_no_attention": Model(
            f"{_NETWORKS}:sensing_hh", options={"has_attention": False}
        ),
        "sensing_hh_no_bilstm": Model(f"{_NETWORKS}:sensing_hh", options={"has_bilstm": False}),
        "cnn": Model(f"{_NETWORKS}:cnn", optimizer="SGD"),
        "bilstm": Model(f"{_NETWORKS}:bilstm", optimizer="RMSprop"),
        "cnn_lstm": Model(f"{_NETWORKS}:cnn_lstm"),
        "forest": Model("exogait.models.training.classical:forest", is_network=False),
        "svm": Model(f"{_BASELINES}:svm", is_network=False),
        "cadence": Model(f"{_BASELINES}:cadence", is_network=False),
    },
    loss="sparse_categorical_crossentropy",
    optimizer="Adam",
    headline="macro_f1",
    compact=Compact(Reading("about_motion", "class"), "macro_f1", (), spread=0.05),
    note="Scores on simulated people do not compare with the paper's. The "
    "cadence model shows what step frequency gives away by itself; chance is a third.",
)
