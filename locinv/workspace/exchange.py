"""A whole study as one file: a zip of `study.json` and each version of the data that it needs."""

import io
import json
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any

from locinv.data.export.serialisation import DAMAGE, from_bytes, to_bytes
from locinv.data.limits import MAX_BYTES
from locinv.model import InputError, Instance
from locinv.model.stored import NewerFormatError, require_known
from locinv.workspace import records
from locinv.workspace.records import (
    DamagedError,
    Saved,
    Study,
    free_name,
    result_from_json,
    result_to_json,
    scenario_from_stored,
)
from locinv.workspace.rows import Entry, OutcomeEntry
from locinv.workspace.store import Workspace

FORMAT, VERSION = "locinv-study", 1
_MOST_BYTES = 5 * MAX_BYTES


def export_study(workspace: Workspace, study: Study) -> bytes:
    working, saved = workspace.working(study.id), workspace.scenarios(study.id)
    head = {
        "format": FORMAT,
        "version": VERSION,
        "name": study.name,
        "data": study.data,
        "working": working and _described(working),
        "scenarios": [_described(scenario) for scenario in saved],
    }
    keys = {study.data, *(s.solved_on for s in (working, *saved) if s and s.solved_on)}
    if outcomes := list(_outcomes(workspace, study)):
        head["outcomes"] = outcomes
        keys |= {outcome["data"] for outcome in outcomes}
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("study.json", records.as_json(head))
        for key in sorted(keys):
            archive.writestr(f"data/{key}.npz", to_bytes(workspace.data(key)))
    return file.getvalue()


def import_study(workspace: Workspace, packed: bytes) -> Study:
    """Add the file's study beside the others. A file with any fault adds nothing."""
    try:
        with zipfile.ZipFile(io.BytesIO(packed)) as archive:
            name, instance, entries = _read(archive)
    except InputError:
        raise
    except DAMAGE as error:
        raise InputError("This is not a study file from locinv, or it is damaged.") from error
    return workspace.add_study(name, instance, entries)


def _described(saved: Saved) -> dict[str, Any]:
    result = saved.result
    return {
        "scenario": saved.scenario.to_dict(),
        "solved_on": saved.solved_on,
        "result": result and json.loads(result_to_json(result)),
    }


def _outcomes(workspace: Workspace, study: Study) -> Iterator[dict[str, Any]]:
    # Here and below, as the analyses load pandas, which would delay the first page.
    from locinv.workspace.outcome_json import outcome_to_plain
    from locinv.workspace.outcomes import saved_kinds, saved_outcome

    for kind in saved_kinds(workspace, study.id):
        with suppress(DamagedError):  # its page says so, and it would spoil the whole file
            if saved := saved_outcome(workspace, study.id, kind):
                yield {"kind": kind, "data": saved.key, "outcome": outcome_to_plain(saved.outcome)}


def _read(archive: zipfile.ZipFile) -> tuple[str, Instance, list[Entry | OutcomeEntry]]:
    if sum(member.file_size for member in archive.infolist()) > _MOST_BYTES:
        raise InputError(f"The study is larger than {_MOST_BYTES // 10**6:,} MB once unzipped.")
    head = json.loads(archive.read("study.json"))
    if head["format"] != FORMAT:
        raise ValueError(head["format"])
    if head["version"] > VERSION:
        raise NewerFormatError(f"a study in format {head['version']}")
    known = ("format", "version", "name", "data", "working", "scenarios", "outcomes")
    require_known(head, known, "study")

    @cache
    def data(key: str) -> Instance:
        return from_bytes(archive.read(f"data/{key}.npz"))

    def entry(described: dict[str, Any], working: bool, taken: list[str]) -> Entry:
        require_known(described, ("scenario", "solved_on", "result"), "saved scenario")
        scenario = scenario_from_stored(described["scenario"])
        scenario = replace(scenario, name=free_name(scenario.name, taken))
        if described["result"] is None:
            return Entry(scenario, working)
        solved_on = data(described["solved_on"])
        result = result_from_json(json.dumps(described["result"]), scenario.apply(solved_on))
        return Entry(scenario, working, solved_on, result)

    def outcome(described: dict[str, Any]) -> OutcomeEntry:
        from locinv.workspace.outcome_json import outcome_from_plain

        require_known(described, ("kind", "data", "outcome"), "outcome")
        kind, run_on = described["kind"], data(described["data"])
        outcome_from_plain(kind, described["outcome"], run_on)  # only to check it
        return OutcomeEntry(kind, run_on, records.packed(described["outcome"]))

    entries: list[Entry] = []
    for described in head["scenarios"]:
        entries.append(entry(described, False, [other.scenario.name for other in entries]))
    if head["working"]:
        entries.append(entry(head["working"], True, []))
    outcomes = map(outcome, head.get("outcomes", ()))
    return free_name(head["name"], []), data(head["data"]), [*entries, *outcomes]
