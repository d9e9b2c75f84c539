"""A scenario's changes, in a planner's words."""

import math

from locinv.analysis.capacity import NO_LIMIT
from locinv.analysis.parameters import PARAMETERS
from locinv.model import Scenario, Settings, service_level_of
from locinv.model.wording import listed

BASELINE = Scenario().name  # the unchanged data, optimised


def name_of(scenario: Scenario) -> str:
    """Its name. Only the unchanged data is called Baseline, which is also the default name.

    >>> name_of(Scenario()), name_of(Scenario(demand_scale=1.2))
    ('Baseline', 'Baseline with changes')
    """
    misnamed = scenario.name == BASELINE and scenario != Scenario()
    return f"{BASELINE} with changes" if misnamed else scenario.name


def describe(scenario: Scenario) -> dict[str, str]:
    """A label and a plain text for each change made.

    >>> describe(Scenario(demand_scale=1.2, force_closed=("Memphis",)))
    {'Demand': '×1.2', 'Forced closed': 'Memphis'}
    """
    made = scenario.to_dict()
    texts = {
        PARAMETERS[name].label: PARAMETERS[name].text(value)
        for name, value in made.items()
        if name in PARAMETERS and name != "z"
    }
    if scenario.z is not None:
        texts["Service level"] = _service_level(scenario.z)
    lists = {
        "Levels switched off": scenario.levels_off,
        "Levels edited": [
            f"{edit.dc} {edit.level}: {_size(edit.capacity)} for {edit.fixed_cost:,.0f}"
            for edit in scenario.level_edits
        ],
        "Forced open": scenario.force_open,
        "Forced closed": scenario.force_closed,
        "Held at a level": [f"{dc} at {level}" for dc, level in scenario.held_levels.items()],
        "Pinned customers": [f"{customer} to {dc}" for customer, dc in scenario.pins.items()],
    }
    return texts | {label: listed(names) for label, names in lists.items() if names}


def describe_settings(settings: Settings) -> dict[str, str]:
    """The settings in force, under the same labels that `describe` gives to a change of them."""
    return {
        PARAMETERS["delay_penalty"].label: f"{settings.delay_penalty:g}",
        "Service level": _service_level(settings.z),
        PARAMETERS["capacity_rule"].label: settings.capacity_rule,
    }


def _size(capacity: float) -> str:
    return NO_LIMIT if math.isinf(capacity) else f"{capacity:,.0f} units"


def _service_level(z: float) -> str:
    return f"{service_level_of(z):.2%} (z = {z:.2f})"
