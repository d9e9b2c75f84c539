"""What a workspace holds, and its form as JSON."""

import hashlib
import json
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from itertools import count
from typing import Any, NamedTuple

from locinv.data.export.serialisation import DAMAGE
from locinv.model import InputError, Instance, Result, Scenario
from locinv.model.fingerprints import as_text
from locinv.model.stored import (
    NewerFormatError,
    added_fields,
    from_plain,
    require_known,
    stored_fields,
    to_plain,
)
from locinv.model.units import Units

LONGEST_NAME = 120


class DamagedError(InputError):
    """A part of a study that is no longer as it was saved."""


@contextmanager
def reading(part: str, advice: str = "") -> Iterator[None]:
    """Name the part, whatever its damage makes the reading of it raise."""
    try:
        yield
    except NewerFormatError:
        raise
    except DAMAGE as error:
        raise DamagedError(f"{part} is damaged. {advice}".strip()) from error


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
    """A digest of all that is stored of an instance but its name, which is the study's."""
    content = ascii((instance.fingerprint, instance.assumptions)) + as_text(added_fields(instance))
    if (units := instance.settings.units) != Units():
        content += as_text(vars(units))
    return hashlib.sha256(content.encode()).hexdigest()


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
    with reading(f"The scenario “{name}”"):
        return scenario_from_stored({**json.loads(changes), "name": name})


def scenario_from_stored(stored: dict[str, Any]) -> Scenario:
    require_known(stored, [change.name for change in fields(Scenario)], "scenario")
    return Scenario.from_dict(stored)


def as_json(plain: object) -> str:
    return json.dumps(plain, default=lambda array: array.tolist())


def packed(plain: object) -> bytes:
    """Compressed, as an outcome repeats every customer's name in each of its designs."""
    return zlib.compress(as_json(plain).encode(), level=1)


def unpacked(content: bytes) -> Any:
    return json.loads(zlib.decompress(content))


def result_to_json(result: Result) -> str:
    """The design and what is known of it. Costs are not stored: `price` gives them."""
    return json.dumps(to_plain({k: v for k, v in stored_fields(result).items() if k != "instance"}))


def result_from_json(text: str, instance: Instance) -> Result:
    result: Result = from_plain(Result, {**json.loads(text), "instance": instance})
    return result
