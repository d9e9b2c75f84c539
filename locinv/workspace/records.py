"""What a workspace holds, and its form as JSON."""

import hashlib
import json
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from locinv.model import Design, InputError, Instance, Progress, Result, Scenario

LONGEST_NAME = 120


class Study(NamedTuple):
    id: int
    name: str
    data: str  # the key of its instance as it is now


@dataclass(frozen=True)
class Saved:
    """A scenario, with the last result found for it."""

    id: int
    scenario: Scenario
    solved_on: str | None  # the key of the data that the result is for
    current: bool  # it has a result, and the study's data has not been edited since
    load: Callable[[], Result | None] = field(repr=False, compare=False)

    @property
    def name(self) -> str:
        return self.scenario.name

    @property
    def result(self) -> Result | None:
        """Priced afresh on the data that it was solved on."""
        return self.load()


def data_key(instance: Instance) -> str:
    return hashlib.sha256(ascii((instance.fingerprint, instance.assumptions)).encode()).hexdigest()


def free_name(wanted: str, taken: Collection[str]) -> str:
    """The name, tidied, and numbered if it is taken.

    >>> free_name(" Growth ", ["Growth", "Growth (2)"])
    'Growth (3)'
    """
    name = " ".join(wanted.split())[:LONGEST_NAME].encode(errors="replace").decode()
    if not name:
        raise InputError("A name cannot be empty.")
    names = (name if number == 1 else f"{name} ({number})" for number in count(1))
    return next(name for name in names if name not in taken)


def changes_to_json(scenario: Scenario) -> str:
    return json.dumps({key: v for key, v in scenario.to_dict().items() if key != "name"})


def scenario_from_json(name: str, changes: str) -> Scenario:
    return Scenario.from_dict({**json.loads(changes), "name": name})


def result_to_json(result: Result) -> str:
    """The design and what is known of it. Costs are not stored: `price` gives them."""
    design = result.design
    return json.dumps(
        {
            "method": result.method,
            "design": design and [dict(design.assignment), dict(design.levels)],
            "lower_bound": result.lower_bound,
            "seconds": result.seconds,
            "history": [[p.seconds, p.total_cost, p.lower_bound, p.round] for p in result.history],
            "infeasible_because": result.infeasible_because,
            "notes": result.notes,
        }
    )


def result_from_json(text: str, instance: Instance) -> Result:
    stored = json.loads(text)
    return Result(
        instance,
        method=str(stored["method"]),
        design=stored["design"] and Design(*map(dict, stored["design"])),
        lower_bound=_number(stored["lower_bound"]),
        seconds=float(stored["seconds"]),
        history=tuple(
            Progress(float(seconds), _number(cost), _number(bound), int(round_))
            for seconds, cost, bound, round_ in stored["history"]
        ),
        infeasible_because=tuple(map(str, stored["infeasible_because"])),
        notes=tuple(map(str, stored["notes"])),
    )


def _number(value: float | None) -> float | None:
    return None if value is None else float(value)
