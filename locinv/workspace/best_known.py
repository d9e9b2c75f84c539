"""The best result found for every scenario that has been tried, whether it was saved or not."""

import json
from collections.abc import Iterable, Sequence
from functools import lru_cache
from sqlite3 import Connection
from typing import NamedTuple

from locinv.analysis.best import best_of, improved
from locinv.analysis.editing import simplified
from locinv.data.export.serialisation import DAMAGE
from locinv.model import Design, Instance, Result, Scenario
from locinv.workspace import records
from locinv.workspace.database import has_table, transaction
from locinv.workspace.records import Saved, Study
from locinv.workspace.store import Workspace


class Best(NamedTuple):
    result: Result
    searched: bool  # False if it comes only from a sweep's short solve, or from one cut short


class BestKnown:
    """For one version of a study's data. A cost here only ever falls, and a bound only rises."""

    def __init__(self, workspace: Workspace, study: Study, instance: Instance) -> None:
        self._workspace, self._study, self._instance = workspace, study, instance
        self._decoded = lru_cache(maxsize=8)(self._decode)

    def get(self, scenario: Scenario) -> Best | None:
        changes = self._key(scenario)
        with transaction(self._workspace.path, writing=False) as db:
            row = self._row(db, changes)
        stored = self._decoded(changes, row[0]) if row else None
        best = Best(stored, row[1]) if row and stored else None
        for saved in self._entries(changes):  # an imported or older study has results of its own
            if saved.solved_on == self._study.data and (result := saved.result) is not None:
                best = Best(best_of(result, best.result) if best else result, searched=True)
        return best

    def keep(self, scenario: Scenario, result: Result, *, searched: bool = True) -> None:
        """Add what a solve has found, and pass it on to the saved and working scenarios."""
        if result.status == "unknown" or result.instance != scenario.apply(self._instance):
            return
        changes, study = self._key(scenario), self._study
        with transaction(self._workspace.path) as db:
            row = self._row(db, changes)
            if row and (earlier := _readable(row[0], result.instance)):
                # A full solve's method and history stay on show after a short one.
                pair = (result, earlier) if row[1] and not searched else (earlier, result)
                result, searched = best_of(*pair), searched or row[1]
            if (new := (records.result_to_json(result), searched)) != row:
                db.execute(
                    "INSERT OR REPLACE INTO best_known SELECT key, ?, ?, ? FROM data WHERE key = ?",
                    [changes, *new, study.data],
                )
        for entry in self._entries(changes):
            if searched or entry.current:
                self._workspace.record(study, entry.scenario, result)

    def share(self, scenarios: Sequence[Scenario], designs: Iterable[Design | None] = ()) -> None:
        """Give each scenario any of the others' designs, or of these, that is better for it."""
        distinct = {self._key(scenario): scenario for scenario in scenarios}.values()
        known = [(scenario, best.result) for scenario in distinct if (best := self.get(scenario))]
        offered = [*designs, *(result.design for _, result in known)]
        for scenario, result in known:
            if (better := improved(result, offered)) is not result:
                self.keep(scenario, better, searched=False)

    def _key(self, scenario: Scenario) -> str:
        """The same for the same changes: 3 is 3.0, and the data's own setting is no change."""
        changes = records.changes_to_json(simplified(scenario, self._instance))
        return json.dumps(json.loads(changes, parse_float=_whole_if_possible))

    def _entries(self, changes: str) -> list[Saved]:
        """The saved and working scenarios that make these changes."""
        study = self._study.id
        entries = [*self._workspace.scenarios(study), self._workspace.working(study)]
        return [entry for entry in entries if entry and self._key(entry.scenario) == changes]

    def _row(self, db: Connection, changes: str) -> tuple[str, bool] | None:
        if not has_table(db, "best_known"):
            return None
        query = "SELECT result, searched FROM best_known WHERE data = ? AND changes = ?"
        row = db.execute(query, [self._study.data, changes]).fetchone()
        return None if row is None else (row["result"], bool(row["searched"]))

    def _decode(self, changes: str, result: str) -> Result | None:
        scenario = records.scenario_from_json("", changes)
        return _readable(result, scenario.apply(self._instance))


def _readable(result: str, instance: Instance) -> Result | None:
    """None for a damaged one, which the next solve replaces."""
    try:
        return records.result_from_json(result, instance)
    except DAMAGE:
        return None


def _whole_if_possible(text: str) -> float:
    number = float(text)
    return int(number) if number.is_integer() else number
