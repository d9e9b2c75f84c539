"""Keeping a network as it is, apart from what a scenario changes in it by name."""

from dataclasses import replace
from typing import TYPE_CHECKING, Literal

from locinv.model.design import Design
from locinv.model.errors import InputError
from locinv.model.instance import Instance
from locinv.model.tables import Status
from locinv.model.today import todays_design

if TYPE_CHECKING:
    from locinv.model.scenario import Scenario

MayChange = Literal["nothing", "customers", "everything"]


def network_to_keep(scenario: "Scenario", data: Instance) -> Design:
    """The one that the scenario gives, or else today's at the levels of the unchanged data."""
    if scenario.kept_levels:
        return Design(scenario.kept_assignment, scenario.kept_levels)
    if (today := todays_design(data)) is None:
        raise InputError(
            f"may_change={scenario.may_change!r} needs a network to keep. Give the customers a "
            "current_dc, or the scenario kept_levels and kept_assignment."
        )
    return today


def fixed_design(instance: Instance) -> Design | None:
    """The one design that the pins and held levels leave, feasible or not, if they leave one."""
    rules, dcs = instance.constraints, instance.dcs
    opened = {dc for dc, status in zip(dcs.ids, dcs.status, strict=True) if status != "closed"}
    fixed = len(rules.pins) == len(instance.customers) and rules.held_levels.keys() == opened
    on_offer = all((dcs.row[dc], n) in instance.levels.row for dc, n in rules.held_levels.items())
    complete = fixed and on_offer and set(rules.pins.values()) <= opened
    return Design(rules.pins, rules.held_levels) if complete else None


def keeping(instance: Instance, network: Design, scenario: "Scenario") -> Instance:
    """The instance with the network's DCs held at their levels, and all other sites closed.

    What the scenario opens, closes, sizes or pins comes first. If nothing may change, the only
    other customers to move are those whose DC is closed.
    """
    dcs, rules = instance.dcs, instance.constraints
    given = dict(zip(dcs.ids, dcs.status, strict=True))
    opened = {*network.levels, *rules.pins.values(), *(dc for dc in given if given[dc] == "open")}
    opened -= set(scenario.force_closed)
    status: tuple[Status, ...] = tuple("open" if dc in opened else "closed" for dc in dcs.ids)
    held = {
        dc: level
        for dc, level in network.levels.items()
        if dc in opened and (dcs.row[dc], level) in instance.levels.row
    }
    staying = network.assignment if scenario.may_change == "nothing" else {}
    pins = {customer: dc for customer, dc in staying.items() if dc in opened}
    return instance.changed(
        dcs=replace(dcs, status=status),
        constraints=replace(
            rules, held_levels={**held, **rules.held_levels}, pins={**pins, **rules.pins}
        ),
    )
