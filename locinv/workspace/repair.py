"""Finding the parts of a study that cannot be read, and removing them when the user asks."""

from collections.abc import Callable

from locinv.workspace import records
from locinv.workspace.database import transaction
from locinv.workspace.records import DamagedError, Study
from locinv.workspace.store import Workspace


def check_study(workspace: Workspace, study: Study) -> None:
    """Read all of a study. The first part that cannot be read raises `InputError`."""
    workspace.data(study.data)
    workspace.preferences(study.id)
    for saved in (workspace.working(study.id), *workspace.scenarios(study.id)):
        _ = saved and saved.result


def remove_damage(workspace: Workspace, study: Study) -> list[str]:
    """Remove the damaged scenarios, results and solver settings, and say which those were.

    Nothing is removed if the study's own data is damaged, or if a newer locinv saved any part.
    """
    workspace.data(study.data)
    with transaction(workspace.path, writing=False) as db:
        rows = db.execute("SELECT * FROM scenarios WHERE study = ?", [study.id]).fetchall()
    removals: list[tuple[str, str, list[object]]] = []
    if _damaged(workspace.preferences, study.id):
        query = "UPDATE studies SET preferences = '{}' WHERE id = ?"
        removals.append(("the solver settings", query, [study.id]))
    for row in rows:
        name, stored = row["name"], (row["solved_on"], row["changes"], row["result"])
        if _damaged(records.scenario_from_json, name, row["changes"]):
            query = "DELETE FROM scenarios WHERE id = ?"
            removals.append((f"the scenario “{name}”", query, [row["id"]]))
        elif _damaged(workspace.stored_result, name, *stored):
            query = "UPDATE scenarios SET solved_on = NULL, result = NULL WHERE id = ?"
            removals.append((f"the result of “{name}”", query, [row["id"]]))
    with transaction(workspace.path) as db:
        for _, query, values in removals:
            db.execute(query, values)
    return [part for part, _, _ in removals]


def _damaged(read: Callable[..., object], *arguments: object) -> bool:
    try:
        read(*arguments)
    except DamagedError:
        return True
    return False
