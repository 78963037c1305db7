"""The footwear study's preprocessing and windows."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pywt
from PyEMD import EMD
from scipy.interpolate import CubicSpline

from exogait.core.stretches import Stretch
from exogait.core.table import acc_columns, gyr_columns
from exogait.core.windows import Windows, slide, windows_of
from exogait.models.training.task import Task

HEEL_LIMITS_M = (0.0254, 0.0762)
SLOWEST_MOTION_HZ = 0.4  # a mode that turns more slowly than this is gravity shifting
WAVELET = "db4"
SIFTINGS = 6


def spline_resample(values: np.ndarray, from_hz: float, to_hz: float) -> np.ndarray:
    time_s = np.arange(len(values)) / from_hz
    return CubicSpline(time_s, values)(np.arange(int(time_s[-1] * to_hz) + 1) / to_hz)


def without_gravity(acc_mps2: np.ndarray, rate_hz: float) -> np.ndarray:
    """One axis: its slow empirical modes and its trend are dropped, and the fastest is denoised."""
    emd = EMD(FIXE=SIFTINGS)
    emd.emd(acc_mps2)
    modes, _ = emd.get_imfs_and_residue()
    crossings_hz = np.diff(modes > 0, axis=1).mean(axis=1) * rate_hz / 2
    motion = modes[crossings_hz > SLOWEST_MOTION_HZ]
    return _denoised(motion[0]) + motion[1:].sum(axis=0) if len(motion) else 0 * acc_mps2


def _denoised(mode: np.ndarray) -> np.ndarray:
    """Soft thresholding at Donoho's universal level."""
    coarse, *details = pywt.wavedec(mode, WAVELET, level=2)
    level = np.median(np.abs(details[-1])) / 0.6745 * np.sqrt(2 * np.log(len(mode)))
    shrunk = [pywt.threshold(detail, level, "soft") for detail in details]
    return pywt.waverec([coarse, *shrunk], WAVELET)[: len(mode)]


class Footwear(Task):
    def columns(self) -> list[str]:
        return [*acc_columns(self.case.sites[0]), *gyr_columns(self.case.sites[0]), "heel_height_m"]

    def cut(self, stretches: Iterable[Stretch]) -> Iterator[Windows]:
        rate_hz = self.study.rate_hz
        for stretch in stretches:
            values = spline_resample(
                stretch.signal(self.columns()[:6], stretch.rate_hz), stretch.rate_hz, rate_hz
            )
            values[:, :3] = np.apply_along_axis(without_gravity, 0, values[:, :3], rate_hz)
            shoe = np.searchsorted(HEEL_LIMITS_M, stretch.samples["heel_height_m"].iloc[0])
            yield windows_of(
                stretch, slide(values, self.protocol.window, self.protocol.stride), shoe
            )

    def signal_kind(self) -> str:
        return "emd"

    def details(
        self, model: str, network: Any, test: Windows, predicted: np.ndarray
    ) -> dict[str, Any]:
        found = super().details(model, network, test, predicted)
        if model == "sensing_hh":
            from exogait.models.footwear.networks import attention_of

            found["attention"] = {
                self.protocol.classes[shoe]: {
                    "x": window.round(2),
                    "maps": attention_of(network, window),
                }
                for shoe in np.unique(test.y)
                for window in test.x[test.y == shoe][1:2]
            }
        return found
