"""Joint angles as a source: curves over the gait cycle, and OpenSim's .mot files."""

import numpy as np
import pandas as pd
import pytest

import exogait
from exogait.sim.body.kinematics import ANKLE, HIP, KNEE
from exogait.sim.gait.population import mean_gait
from exogait.sim.mocap.trial import Source, load_trial
from tests.conftest import BODY, motion_of, rms

STEADY = {"wander": 0.0, "noise_rad": 0.0}


def curves_of(activity):
    motion, stride_s = motion_of(activity, **STEADY), mean_gait(activity, BODY).stride_s
    share = np.linspace(0, 1, 51)
    columns = {
        f"{name}_deg": np.degrees(np.interp(1 + share * stride_s, motion.time_s, motion.pose[:, n]))
        for name, n in (("hip", HIP[0]), ("knee", KNEE[0]), ("ankle", ANKLE[0]))
    }
    return pd.DataFrame({"cycle_pct": 100 * share, **columns, "stride_s": stride_s})


def speed_mps(motion, axis):
    return np.polyfit(motion.time_s, motion.pose[:, axis], 1)[0]


def loaded(table, path, **how):
    table.to_csv(path, index=False, **how)
    return load_trial(Source(path))


@pytest.mark.parametrize(
    ("activity", "rise"), [("walking", 0), ("upstairs", 1), ("downstairs", -1)]
)
def test_the_body_travels_as_the_legs_carry_it(tmp_path, activity, rise):
    motion = loaded(curves_of(activity), tmp_path / "curves.csv").motion
    assert np.sign(round(speed_mps(motion, 2), 1)) == rise
    assert speed_mps(motion, 0) == pytest.approx(speed_mps(motion_of(activity), 0), rel=0.25)


def test_curves_may_be_saved_in_other_ways(tmp_path):
    table = curves_of("walking")
    usual = loaded(table, tmp_path / "usual.csv").motion.pose
    other = pd.DataFrame(
        {
            "Gait cycle": table["cycle_pct"] / 100,
            "Knee (rad)": -np.radians(table["knee_deg"]),
            "Hip (rad)": np.radians(table["hip_deg"]),
            "Ankle (rad)": np.radians(table["ankle_deg"]),
            "stride_s": table["stride_s"],
        }
    )
    found = loaded(other, tmp_path / "other.csv", sep=";", decimal=",").motion.pose
    np.testing.assert_allclose(found, usual, atol=1e-3)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda table: table[:20], "must rise from 0 to 100%"),
        (lambda table: table.assign(knee_deg=table["knee_deg"] / 57), "check the unit"),
        (lambda table: table.assign(hip_deg=table["hip_deg"][1:]), "hip_deg is empty"),
        (lambda table: table.drop(columns="ankle_deg"), "cycle_pct, hip_deg, knee_deg, ankle_deg"),
    ],
)
def test_bad_curves_are_refused_with_their_cause(tmp_path, spoil, cause):
    with pytest.raises(exogait.InputError, match=f"curves.csv.*{cause}"):
        loaded(spoil(curves_of("walking")), tmp_path / "curves.csv")


def test_a_mot_file_keeps_its_angles_and_walks_forward(tmp_path):
    walk, path = motion_of("walking"), tmp_path / "walk.mot"
    joints = {"hip_flexion": (HIP, 1), "knee_angle": (KNEE, -1), "ankle_angle": (ANKLE, 1)}
    columns = {
        f"{name}_{side}": sign * np.degrees(walk.pose[:, index])
        for name, (both, sign) in joints.items()
        for side, index in zip("lr", both, strict=True)
    }
    text = pd.DataFrame({"time": walk.time_s, **columns}).to_csv(sep="\t", index=False)
    path.write_text(f"walk\ninDegrees=yes\nendheader\n{text}")
    trial = load_trial(Source(path))
    assert np.degrees(rms(trial.motion.pose[:, KNEE] - walk.pose[:, KNEE])).max() < 2
    assert speed_mps(trial.motion, 0) == pytest.approx(speed_mps(walk, 0), rel=0.2)
    assert "size is assumed" in " ".join(exogait.simulate(path).attrs["notes"])
    path.write_text(path.read_text().replace("knee_angle_l", "knee_moment"))
    with pytest.raises(exogait.InputError, match="give inverse kinematics"):
        load_trial(Source(path))
