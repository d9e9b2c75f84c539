"""Pricing each scenario's sites and levels under all the others, with customers reassigned."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from locinv.analysis.changes import name_of, named_by_changes
from locinv.analysis.comparison import TODAY, Case
from locinv.analysis.decide.regret_table import Network, Regrets
from locinv.analysis.decide.restricted import solve_restricted
from locinv.analysis.editing import simplified
from locinv.analysis.point import Point, solve_point
from locinv.analysis.workers import Workers, completed
from locinv.model import Design, InputError, Instance, Scenario, explain_infeasibility
from locinv.model.allowed import allowed_in
from locinv.model.inventory import CAPACITY_TOLERANCE
from locinv.model.wording import amount

# The changes that choose a network. The others describe the conditions that it works under.
SITE_RULES = (
    *("force_open", "force_closed", "held_levels", "pins", "min_dcs", "max_dcs"),
    *("max_site_changes", "may_change", "kept_levels", "kept_assignment"),
)
_PER_SITE = ("dc_fixed_cost_scales", "dc_capacity_scales")
NO_ASSIGNMENT = "No assignment of the customers to these DCs keeps within the capacities and rules."


class _Row(NamedTuple):
    network: Network
    own_sites: Scenario  # the new sites that it opens, and what its scenario says of them
    design: Design


def regrets(
    instance: Instance,
    compared: Sequence[Scenario | Case],
    *,
    site_rules: bool = False,
    workers: Workers | None = None,
    on_progress: Callable[[Regrets], None] | None = None,
    should_stop: Callable[[], bool] = lambda: False,
    **solver_options: Any,
) -> Regrets:
    """Find which of the scenarios' networks has the least worst regret, in money a year.

    A `Scenario` is solved first, and a `Case` brings its design. What a scenario forces open or
    closed, holds, pins or counts only chooses its own network. With `site_rules`, a network that
    breaks those rules cannot cope with that scenario. A network takes the new sites that it opens
    into every scenario. Other options go to `solve`, so `time_limit` is for each solve.
    `table()` has a row for each network, and `evidence()` says what is proven about it.

    >>> import locinv
    >>> futures = [Scenario("Lax", delay_penalty=0), Scenario("Strict", delay_penalty=10)]
    >>> found = locinv.regrets(locinv.sample("tiny"), futures)
    >>> found.choice.name, found.table().round().to_numpy().tolist()
    ('Strict', [[0.0, 5695.0], [1305.0, 0.0]])
    """
    if len(compared) < 2:
        raise InputError("Regret needs at least two scenarios to compare.")
    light = replace(instance)  # a copy has no caches
    scenarios = [
        each.scenario if isinstance(each, Case) else named_by_changes(each, instance.settings.units)
        for each in compared
    ]
    designs = {n: each.design for n, each in enumerate(compared) if isinstance(each, Case)}
    unsolved = (
        (n, partial(solve_point, light, scenario, **solver_options))
        for n, scenario in enumerate(scenarios)
        if n not in designs
    )
    for n, point in completed(partial(next, unsolved, None), workers, should_stop):
        designs[n] = point.case(instance).design

    rows = _rows([(scenarios[n], designs[n]) for n in sorted(designs)])
    columns = _columns(instance, scenarios, site_rules)
    cells = [(row, column) for row in rows for column in columns]
    points: list[Point | None] = [None] * len(cells)
    outcome = partial(
        Regrets,
        compared=tuple(scenarios),
        site_rules=site_rules,
        networks=tuple(row.network for row in rows),
        scenarios=tuple(columns),
        units=instance.settings.units,
    )
    tasks = (
        (n, partial(_price_under, light, *cell, site_rules, **solver_options))
        for n, cell in enumerate(cells)
    )
    for n, point in completed(partial(next, tasks, None), workers, should_stop):
        points[n] = point
        if on_progress is not None:
            on_progress(outcome(points=tuple(points)))
    return outcome(points=tuple(points))


def has_site_rules(scenario: Scenario) -> bool:
    return any(name in SITE_RULES for name in scenario.to_dict())


def _rows(solved: Sequence[tuple[Scenario, Design]]) -> list[_Row]:
    """One for each distinct network."""
    rows: list[_Row] = []
    for scenario, design in solved:
        own = _about(scenario, {site.dc for site in scenario.new_sites} & design.levels.keys())
        twins = (
            n for n, r in enumerate(rows) if (r.design.levels, r.own_sites) == (design.levels, own)
        )
        if (n := next(twins, None)) is None:
            rows.append(_Row(Network(name_of(scenario), design.levels), own, design))
        else:
            shared = (*rows[n].network.also_of, name_of(scenario))
            rows[n] = rows[n]._replace(network=rows[n].network._replace(also_of=shared))
    return rows


def _columns(instance: Instance, scenarios: Sequence[Scenario], site_rules: bool) -> list[Scenario]:
    """One for each distinct set of conditions, named after the scenario that is nearest to it."""

    def conditions(scenario: Scenario) -> Scenario:
        if not site_rules:
            changes = {k: v for k, v in scenario.to_dict().items() if k not in SITE_RULES}
            added = {site.dc for site in scenario.new_sites}
            scenario = _without(Scenario.from_dict(changes), added)
        return simplified(scenario, instance)

    found, columns = [conditions(scenario) for scenario in scenarios], list[Scenario]()
    for column in found:
        if column not in columns:
            alike = [s for s, its in zip(scenarios, found, strict=True) if its == column]
            nearest = min(alike, key=lambda s: (len(s.to_dict()), s.name == TODAY))
            name = name_of(nearest)
            if column == Scenario() and (nearest != column or name == TODAY):
                name = "Unchanged data"
            columns.append(replace(column, name=name))
    return columns


def _price_under(
    instance: Instance, row: _Row, column: Scenario, site_rules: bool, **options: Any
) -> Point:
    """One task: the row's sites and levels under the column's conditions."""
    levels, name = row.design.levels, f"{row.network.name} under {column.name}"
    scenario = replace(_with_sites(column, row.own_sites), name=name)
    applied = scenario.apply(instance)
    if causes := _ruled_out(applied, row.design, site_rules):
        return Point.infeasible(scenario, *causes)
    closed = tuple(dc for dc in applied.dcs.ids if dc not in levels)
    held = replace(scenario, force_open=(), force_closed=closed, held_levels=levels)
    point = solve_restricted(instance, held, start=row.design, **options)
    if point.infeasible_because and not explain_infeasibility(held.apply(instance)):
        # The solver would blame the rules that hold the network in place.
        return replace(point, infeasible_because=(NO_ASSIGNMENT,))
    return point


def _ruled_out(applied: Instance, design: Design, site_rules: bool) -> list[str]:
    dcs, levels = applied.dcs, design.levels
    if missing := [dc for dc in levels if dc not in dcs.row]:
        return [f"{dc} is not in the data." for dc in missing]
    causes = [
        f"{dc} has no level {level} in this scenario."
        for dc, level in levels.items()
        if (dcs.row[dc], level) not in applied.levels.row
    ]
    if causes:
        return causes
    return (_broken_site_rules(applied, levels) if site_rules else []) or _shortfall(
        applied, levels
    )


def _shortfall(applied: Instance, levels: Mapping[str, str]) -> list[str]:
    rows = [applied.levels.row[applied.dcs.row[dc], level] for dc, level in levels.items()]
    capacity, demand = applied.levels.capacity[rows].sum(), applied.customers.demand.sum()
    if applied.settings.capacity_rule == "storage" or demand <= capacity * (1 + CAPACITY_TOLERANCE):
        return []
    needed = applied.settings.units.quantity(demand)
    return [f"Demand is {needed} a year, and these DCs can handle {amount(capacity)}."]


def _broken_site_rules(applied: Instance, levels: Mapping[str, str]) -> list[str]:
    dcs = applied.dcs
    allowed, held = allowed_in(applied), applied.constraints.held_levels
    return [
        *(f"{dc} must be closed." for dc in levels if not allowed.can_open[dcs.row[dc]]),
        *(
            f"{dc} must be open."
            for dc in dcs.ids
            if allowed.must_open[dcs.row[dc]] > (dc in levels)
        ),
        *(f"{dc} must be at level {n}." for dc, n in held.items() if levels.get(dc, n) != n),
    ]


def _about(scenario: Scenario, sites: Collection[str]) -> Scenario:
    """Only these new sites, with the scenario's changes to their levels."""
    return Scenario(**_site_changes(scenario, lambda dc: dc in sites))


def _without(scenario: Scenario, sites: Collection[str]) -> Scenario:
    return replace(scenario, **_site_changes(scenario, lambda dc: dc not in sites))


def _with_sites(scenario: Scenario, own: Scenario) -> Scenario:
    """With the new sites of `own`, in place of any that have their names."""
    rest = _without(scenario, {site.dc for site in own.new_sites})
    scales: dict[str, Any] = {name: getattr(rest, name) | getattr(own, name) for name in _PER_SITE}
    return replace(
        rest,
        new_sites=rest.new_sites + own.new_sites,
        level_edits=rest.level_edits + own.level_edits,
        **scales,
    )


def _site_changes(scenario: Scenario, wanted: Callable[[str], bool]) -> dict[str, Any]:
    return {
        "new_sites": tuple(site for site in scenario.new_sites if wanted(site.dc)),
        "level_edits": tuple(edit for edit in scenario.level_edits if wanted(edit.dc)),
        **{
            name: {dc: factor for dc, factor in getattr(scenario, name).items() if wanted(dc)}
            for name in _PER_SITE
        },
    }
