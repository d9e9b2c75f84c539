"""One person's studies. Each method is one transaction, and touches only the rows it names."""

import copy
import json
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path
from sqlite3 import Connection, Row
from typing import Any

from locinv.analysis.best import best_of
from locinv.data.export.serialisation import from_bytes
from locinv.model import InputError, Instance, Result, Scenario
from locinv.workspace import records, rows
from locinv.workspace.database import transaction
from locinv.workspace.records import DamagedError, Saved, Study, free_name
from locinv.workspace.rows import Entry, OutcomeEntry


class Workspace:
    def __init__(self, path: Path) -> None:
        self.path = path
        # What these two read never changes, as their keys are made from the contents.
        self.data = lru_cache(maxsize=3)(self._data)
        self.stored_result = lru_cache(maxsize=16)(self._read_result)

    def studies(self) -> list[Study]:
        """The last one opened comes first."""
        with transaction(self.path, writing=False) as db:
            found = db.execute("SELECT id, name, data FROM studies ORDER BY visit DESC")
            return [Study(*row) for row in found]

    def instance(self, study: Study) -> Instance:
        """The study's data, under the study's name."""
        named = copy.copy(self.data(study.data))  # `replace` would drop the cached routes
        vars(named)["name"] = study.name
        return named

    def add_study(
        self, name: str, instance: Instance, entries: Iterable[Entry | OutcomeEntry] = ()
    ) -> Study:
        with transaction(self.path) as db:
            rows.restore_data(db, instance)
            return rows.add_study(db, name, instance, entries)

    def study_of(self, instance: Instance) -> Study:
        """The study that has this data, which is added if there is none."""
        with transaction(self.path) as db:
            rows.restore_data(db, instance)
            query = "SELECT id, name, data FROM studies WHERE data = ? ORDER BY visit DESC"
            row = db.execute(query, [records.data_key(instance)]).fetchone()
            name = instance.name or "My network"
            return Study(*row) if row else rows.add_study(db, name, instance)

    def visit(self, study: int) -> None:
        """Have it open first next time, unless the file is locked or read-only."""
        with suppress(InputError), transaction(self.path, wait=1) as db:
            db.execute(f"UPDATE studies SET visit = {rows.NEXT_VISIT} WHERE id = ?", [study])

    def preferences(self, study: int) -> dict[str, Any]:
        """What the dashboard keeps for a study besides scenarios, such as solver settings."""
        with transaction(self.path, writing=False) as db:
            stored = rows.column(db, "SELECT preferences FROM studies WHERE id = ?", study)
        with records.reading("The record of the solver settings"):
            return dict(json.loads(stored[0])) if stored else {}

    def set_preferences(self, study: int, preferences: dict[str, Any]) -> None:
        with transaction(self.path) as db:
            query = "UPDATE studies SET preferences = ? WHERE id = ?"
            db.execute(query, [json.dumps(preferences), study])

    def edit_data(self, study: Study, instance: Instance) -> Study:
        """Give a study new data. If it has changed or gone meanwhile, the edit becomes a copy."""
        same_figures = self.data(study.data).fingerprint == instance.fingerprint
        with transaction(self.path) as db:
            key = rows.put_data(db, instance)
            query = "UPDATE studies SET data = ? WHERE id = ? AND data = ?"
            if db.execute(query, [key, study.id, study.data]).rowcount == 0:
                return rows.add_study(db, study.name, instance)
            if same_figures:
                rows.carry_results(db, study, key)
            rows.drop_unused_data(db)
            return study._replace(data=key)

    def rename_study(self, study: int, name: str) -> None:
        with transaction(self.path) as db:
            name = free_name(name, rows.column(db, "SELECT name FROM studies WHERE id != ?", study))
            db.execute("UPDATE studies SET name = ? WHERE id = ?", [name, study])

    def duplicate_study(self, study: int) -> Study:
        with transaction(self.path) as db:
            original = rows.find_study(db, study)
            twin = rows.insert_study(db, original.name, original.data)
            columns = "working, name, changes, solved_on, result"
            db.execute(
                f"INSERT INTO scenarios (study, {columns}) "
                f"SELECT ?, {columns} FROM scenarios WHERE study = ? ORDER BY id",
                [twin.id, study],
            )
            query = (
                "INSERT INTO outcomes SELECT ?, kind, data, content FROM outcomes WHERE study = ?"
            )
            db.execute(query, [twin.id, study])
            return twin

    def delete_study(self, study: int) -> None:
        with transaction(self.path) as db:
            db.execute("DELETE FROM studies WHERE id = ?", [study])
            rows.drop_unused_data(db)

    def scenarios(self, study: int) -> list[Saved]:
        """The saved ones, oldest first."""
        with transaction(self.path, writing=False) as db:
            return self._select(db, "study = ? AND NOT working", study)

    def working(self, study: int) -> Saved | None:
        """The scenario that the controls were last set to."""
        with transaction(self.path, writing=False) as db:
            return next(iter(self._select(db, "study = ? AND working", study)), None)

    def set_working(self, study: int, scenario: Scenario) -> None:
        with transaction(self.path) as db:
            rows.find_study(db, study)
            db.execute("DELETE FROM scenarios WHERE study = ? AND working", [study])
            rows.insert_scenario(db, study, Entry(scenario, working=True))
            db.execute(f"UPDATE studies SET visit = {rows.NEXT_VISIT} WHERE id = ?", [study])
            rows.drop_unused_data(db)

    def save(self, study: Study, scenario: Scenario, result: Result | None = None) -> Saved:
        """Add a scenario, unless the study has it already under the same name."""
        data = self.data(study.data)
        solved = result is not None and result.instance == scenario.apply(data)
        with transaction(self.path) as db:
            rows.find_study(db, study.id)
            others = self._select(db, "study = ? AND NOT working", study.id)
            same = [s.id for s in others if (s.name, s.scenario) == (scenario.name, scenario)]
            if not same:
                named = replace(scenario, name=free_name(scenario.name, [s.name for s in others]))
                entry = Entry(named, False, data, result) if solved else Entry(named)
                return self._select(db, "s.id = ?", rows.insert_scenario(db, study.id, entry))[0]
        if result is not None:
            self.record(study, scenario, result)
        with transaction(self.path, writing=False) as db:
            return self._scenario(db, same[0])

    def record(self, study: Study, scenario: Scenario, result: Result) -> None:
        """Give a result to all scenarios with these changes, if it is for the study's data."""
        if result.instance != scenario.apply(self.data(study.data)):
            return
        with transaction(self.path) as db:
            query = "SELECT s.* FROM scenarios s JOIN studies t ON t.id = study "
            found = db.execute(query + "WHERE study = ? AND data = ?", [study.id, study.data])
            for row in found.fetchall():
                if records.scenario_from_json(row["name"], row["changes"]) != scenario:
                    continue
                best = result
                if row["solved_on"] == study.data:
                    best = best_of(records.result_from_json(row["result"], result.instance), result)
                db.execute(
                    "UPDATE scenarios SET solved_on = ?, result = ? WHERE id = ?",
                    [study.data, records.result_to_json(best), row["id"]],
                )
            rows.drop_unused_data(db)

    def rename_scenario(self, scenario: int, name: str) -> None:
        with transaction(self.path) as db:
            name = free_name(name, rows.sibling_names(db, scenario))
            db.execute("UPDATE scenarios SET name = ? WHERE id = ?", [name, scenario])

    def duplicate_scenario(self, scenario: int) -> None:
        with transaction(self.path) as db:
            name = self._scenario(db, scenario).name
            columns = "study, working, changes, solved_on, result"
            db.execute(
                f"INSERT INTO scenarios (name, {columns}) "
                f"SELECT ?, {columns} FROM scenarios WHERE id = ?",
                [free_name(name, [name, *rows.sibling_names(db, scenario)]), scenario],
            )

    def delete_scenario(self, scenario: int) -> None:
        with transaction(self.path) as db:
            db.execute("DELETE FROM scenarios WHERE id = ?", [scenario])
            rows.drop_unused_data(db)

    def _scenario(self, db: Connection, scenario: int) -> Saved:
        for saved in self._select(db, "s.id = ?", scenario):
            return saved
        raise InputError("That scenario has been deleted, perhaps in another tab.")

    def _select(self, db: Connection, condition: str, value: int) -> list[Saved]:
        query = "SELECT s.*, t.data FROM scenarios s JOIN studies t ON t.id = study"
        found = db.execute(f"{query} WHERE {condition} ORDER BY s.id", [value])
        return [self._saved(row) for row in found]

    def _saved(self, row: Row) -> Saved:
        return Saved(
            row["id"],
            records.scenario_from_json(row["name"], row["changes"]),
            row["solved_on"],
            current=row["solved_on"] == row["data"],
            load=partial(
                self.stored_result, row["name"], row["solved_on"], row["changes"], row["result"]
            ),
        )

    def _data(self, key: str) -> Instance:
        with transaction(self.path, writing=False) as db:
            contents = rows.column(db, "SELECT content FROM data WHERE key = ?", key)
        if not contents:
            raise InputError("That data has been edited or deleted in another tab.")
        with records.reading("The study's data", "Loading the same files again restores it."):
            instance = from_bytes(contents[0])
        if instance.lanes is not None:
            _ = instance.routes  # worked out once here, and shared by its scenarios
        return instance

    def _read_result(self, name: str, key: str | None, changes: str, result: str) -> Result | None:
        if key is None:
            return None
        scenario = records.scenario_from_json(name, changes)
        try:
            data = self.data(key)
        except DamagedError as error:
            raise DamagedError(f"The data that “{name}” was solved on is damaged.") from error
        with records.reading(f"The result of “{name}”"):
            return records.result_from_json(result, scenario.apply(data))
