"""What made a synthetic dataset, and whether a folder holds the same one (docs/formats.md)."""

import hashlib
import json
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NotRequired, TypedDict, cast

import jinja2
import pandas as pd

from exogait.core.errors import InputError
from exogait.core.files import read_json, sha256, write_json, write_text
from exogait.core.fingerprints import Versions
from exogait.core.table import CODE_VERSION, read_recording, tables_in
from exogait.sim.dataset.ledger import LEDGER, read_ledger

FORMAT_VERSION = 1
MANIFEST = "manifest.json"
TRIAL_KEYS = (
    *("path", "subject", "activity", "start_s", "end_s", "metres_per_unit", "mass_kg", "person"),
    *("licence", "url", "inputs", "problem"),
)


class Manifest(TypedDict):
    format_version: int
    simulated: bool
    versions: Versions
    makers: NotRequired[dict[str, dict[str, Versions]]]
    settings: Mapping[str, Any]
    trials: dict[str, dict[str, Any]]
    tables: dict[str, dict[str, str]]


def values_sha256(samples: pd.DataFrame) -> str:
    """Of the names and values alone, so that another Parquet writer gives the same."""
    digest = hashlib.sha256()
    for name, column in samples.items():
        is_text = not pd.api.types.is_numeric_dtype(column)
        digest.update(str(name).encode())
        digest.update(
            "\0".join(column.astype(str).tolist()).encode()
            if is_text
            else column.to_numpy().tobytes()
        )
    return digest.hexdigest()


def write_manifest(
    folders: Sequence[Path], settings: Mapping[str, Any], out: Path, card: Path
) -> str:
    records = [
        record for folder in folders if (folder / LEDGER).exists() for record in read_ledger(folder)
    ]
    tables, minutes, people = {}, Counter[tuple[str, str]](), set()
    makers = {}
    for path in tables_in(folders):
        recording = read_recording(path)
        made_by = recording.meta.get("made_by", {})
        makers[maker := _short_hash(made_by)] = made_by
        tables[f"{path.parent.name}/{path.name}"] = {
            "sha256": sha256(path),
            "values_sha256": values_sha256(recording.samples),
            "made_by": maker,
        }
        people.add(recording.samples["subject"].iloc[0])
        for activity, count in recording.samples["activity"].value_counts().items():
            minutes[path.parent.name.rpartition("-")[0], str(activity)] += (
                count / recording.meta["rate_hz"] / 60
            )
    manifest: Manifest = {
        "format_version": FORMAT_VERSION,
        "simulated": True,
        "versions": _summary(list(makers.values())),
        "makers": makers,
        "settings": settings,
        "trials": {
            record["name"]: {key: value for key, value in record.items() if key in TRIAL_KEYS}
            for record in sorted(records, key=lambda record: record["name"])
            if not record["is_builtin"]
        },
        "tables": tables,
    }
    template = jinja2.Template(
        Path(__file__).with_name("dataset_card.md.j2").read_text("utf-8"),
        trim_blocks=True,
        finalize=_as_text,
    )
    write_text(
        card, template.render(manifest, minutes=sorted(minutes.items()), people=len(people)) + "\n"
    )
    write_json(out, manifest, indent=1)
    return f"Dataset card: {card}"


def _short_hash(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:12]


def _summary(makers: Sequence[Mapping[str, Versions]]) -> Versions:
    """The versions behind all the tables, as each recorded them. Several are listed with commas."""
    stages = [stage for made_by in makers for stage in made_by.values()]
    summary = {
        name: ", ".join(sorted({stage[name] for stage in stages if name in stage}))
        for name in sorted({name for stage in stages for name in stage})
    }
    code = summary.get("code_sha256")
    code = hashlib.sha256(code.encode()).hexdigest() if code else "not recorded"
    return {"exogait": CODE_VERSION, **summary, "code_sha256": code}


def _as_text(value: object) -> str:
    """Names come from users' sheets, and must not become Markdown or HTML."""
    return "".join(f"&#{ord(sign)};" if sign in "<>&|[]`*\\\n" else sign for sign in str(value))


def read_manifest(path: Path) -> Manifest:
    manifest = read_json(path)
    sections = ("versions", "settings", "trials", "tables")
    if not isinstance(manifest, dict) or type(manifest.get("format_version")) is not int:
        raise InputError(path, f"is not a manifest; give a {MANIFEST} that `generate` wrote")
    if manifest["format_version"] > FORMAT_VERSION:
        raise InputError(path, f"is in format {manifest['format_version']}; upgrade exogait")
    if not all(isinstance(manifest.get(name), dict) for name in sections) or not manifest["tables"]:
        raise InputError(path, f"is not a whole manifest: it needs {', '.join(sections)}")
    if not all(
        isinstance(h, dict) and {"sha256", "values_sha256"} <= set(h)
        for h in manifest["tables"].values()
    ):
        raise InputError(path, "is not a whole manifest: a table has no hashes")
    return cast(Manifest, manifest)


def differences(manifest: Manifest, folder: Path) -> list[str]:
    """Empty if the folder has the manifest's tables and no others. Likely causes come last."""
    folder = folder / "sim" if (folder / "sim").is_dir() else folder
    if not folder.is_dir():
        raise InputError(folder, "no such folder; give the results folder")
    own = read_manifest(folder / MANIFEST) if (folder / MANIFEST).exists() else None
    # An earlier run with other settings may have left folders that its successor does not list.
    batches = {(folder / name).parent for name in own["tables"]} if own else folder.glob("[!.]*")
    found = {path.name: path for path in tables_in(batches)}
    wanted = {Path(name).name: hashes for name, hashes in manifest["tables"].items()}
    lines = [f"missing: {name}" for name in sorted(wanted.keys() - found.keys())]
    lines += [f"not in the manifest: {name}" for name in sorted(found.keys() - wanted.keys())]
    lines += [
        f"differs: {name}"
        for name in wanted
        if name in found and not _is_same(found[name], wanted[name])
    ]
    return lines + _likely_causes(manifest, own) if lines and own else lines


def _likely_causes(theirs: Mapping[str, Any], ours: Mapping[str, Any]) -> list[str]:
    lines = []
    for section in ("trials", "settings", "versions"):
        one, other = theirs[section], ours[section]
        if names := [
            key for key in one | other if one.get(key) != other.get(key) and key != "data"
        ]:
            lines.append(f"other {section}: {', '.join(names)}")
    return lines


def _is_same(path: Path, hashes: Mapping[str, str]) -> bool:
    try:
        return (
            sha256(path) == hashes["sha256"]
            or values_sha256(read_recording(path).samples) == hashes["values_sha256"]
        )
    except InputError:
        return False
