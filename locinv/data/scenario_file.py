"""A scenario as a JSON file: {"format": "locinv-scenario", "version": 1, "scenario": {...}}."""

import json
from dataclasses import fields

from locinv.model import InputError, Scenario

FORMAT, VERSION = "locinv-scenario", 1
_NEWER = "A file from a newer locinv needs an upgrade."


def scenario_to_json(scenario: Scenario) -> str:
    content = {"format": FORMAT, "version": VERSION, "scenario": scenario.to_dict()}
    return json.dumps(content, indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def scenario_from_json(text: str | bytes) -> Scenario:
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"The scenario file is not JSON: {error}.") from error
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(f'This is not a scenario file, which says "format": "{FORMAT}".')
    if content.get("version") != VERSION:
        raise InputError(
            f"The scenario file has version {content.get('version')!r}, and this locinv reads "
            f"version {VERSION}. {_NEWER}"
        )
    changes = content.get("scenario")
    if not isinstance(changes, dict) or not isinstance(changes.get("name", ""), str):
        raise InputError('The file\'s "scenario" must be an object with a name and the changes.')
    try:
        return Scenario.from_dict(changes)
    except InputError as error:
        if changes.keys() <= {change.name for change in fields(Scenario)}:
            raise
        raise InputError(f"{error} {_NEWER}") from None
