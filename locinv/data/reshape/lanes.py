"""The lanes as one table, from a sheet for each figure or one for all."""

import numpy as np

from locinv.data.answers import CHOICES, KILOMETRES
from locinv.data.columns import LANE_FIGURES
from locinv.data.detect.identifiers import Names, pair_keys, refuse_repeats
from locinv.data.detect.match import Context
from locinv.data.detect.table import Table
from locinv.data.findings import Question
from locinv.data.problems import Remedy, quote
from locinv.data.reshape.requirements import require_column, require_rows
from locinv.model.routes import distance_km

# A road is no shorter than the straight line, and seldom five times as long.
_PLAUSIBLE_DETOUR = (0.95, 5.0)
_IF_NO_LANES = "Add the lanes, or leave the table out to measure them between coordinates."


def join_lanes(parts: list[Table], dcs: Table, customers: Table, context: Context) -> Table | None:
    """Its `dc` and `customer` are rows of those tables. None if there is too little to go on."""
    names = {
        "dc": Names("DC", dcs.texts("dc"), dcs.label),
        "customer": Names("customer", customers.texts("customer"), customers.label),
    }
    usable = [resolved for part in parts if (resolved := _resolved(part, names, context))]
    for part in (part for part in usable if "distance_km" in part):
        _settle_distance_unit(part, dcs, customers, context)
    if not usable:
        return None
    # The sheet with the costs says which lanes there are.
    lanes, *others = sorted(usable, key=lambda part: "unit_cost" not in part or _is_added(part))
    for other in others:
        _add_figures(lanes, other, names, context)
    return lanes


def _resolved(part: Table, names: dict[str, Names], context: Context) -> Table | None:
    is_matrix = bool(part.match and part.match.role)
    given = [require_column(part, key, context) for key in names]
    if not all(given) or not require_rows(part, _IF_NO_LANES, context):
        return None
    for key, known in names.items():
        part[key] = known.resolve(part.cells[key], part[key])
    if is_matrix:
        return part.take(np.lexsort((part["customer"], part["dc"])))
    keys = pair_keys(part["dc"], part["customer"])
    refuse_repeats(part.cells["customer"], keys, "This DC's lane to {} is a duplicate.")
    return part


def _is_added(part: Table) -> bool:
    return bool(part.match and part.match.role == "added-cost-matrix")


def _settle_distance_unit(part: Table, dcs: Table, customers: Table, context: Context) -> None:
    """Distances with no unit are kilometres, unless the coordinates say that they cannot be."""
    findings, told, stated = context.findings, context.answers.distance_unit, part.length_unit
    if stated is not None and told is None:
        return
    part["distance_km"] = part["distance_km"] / KILOMETRES[stated or "km"]
    detour, (low, high), words = (
        _detour(part, dcs, customers),
        _PLAUSIBLE_DETOUR,
        CHOICES["distance_unit"],
    )
    fitting = [unit for unit, km in KILOMETRES.items() if not detour or low <= detour * km <= high]
    findings.ask(
        Question("distance_unit", "Distances are in", default="km" if "km" in fitting else None)
    )
    note = f"The distances in {part.label} are in {words[told or 'km'].lower()}."
    if told is not None:
        findings.assumptions.append(note)
        part["distance_km"] = part["distance_km"] * KILOMETRES[told]
    elif "km" in fitting:
        findings.guess(
            note, "If not, say so.", Remedy("distance_unit", "mi"), Remedy("distance_unit", "m")
        )
    else:
        findings.problems.append(
            part.problem(
                f"The distances have no unit, and do not look like kilometres: they are "
                f"{detour:,.2f} times the straight line between the coordinates.",
                "Say which unit they are in." + "".join(f" {words[u]} would fit." for u in fitting),
                *(Remedy("distance_unit", unit) for unit in fitting or KILOMETRES),
            )
        )


def _detour(part: Table, dcs: Table, customers: Table) -> float | None:
    """The typical distance given, over the straight line in kilometres."""
    if dcs.coordinates is None or dcs.coordinates != customers.coordinates:
        return None
    some = slice(None, None, max(1, len(part) // 2000))
    ends = dcs.location[part["dc"][some]], customers.location[part["customer"][some]]
    straight, given = distance_km(*ends, dcs.coordinates), part["distance_km"][some]
    telling = (straight > 0) & (given > 0)
    return float(np.median(given[telling] / straight[telling])) if telling.any() else None


def _add_figures(lanes: Table, part: Table, names: dict[str, Names], context: Context) -> None:
    """A further sheet's figures, in the order of the lanes."""
    findings = context.findings
    wanted, given = (pair_keys(table["dc"], table["customer"]) for table in (lanes, part))
    lacking = np.flatnonzero(~np.isin(wanted, given) & (wanted >= 0))
    if len(lacking):
        dc, customer = (quote(known.ids[lanes[key][lacking[0]]]) for key, known in names.items())
        message = (
            f"It has no figure for {len(lacking):,} of the lanes in {lanes.label}, such as {dc} to "
            f"{customer}."
        )
        findings.problems.append(part.problem(message, "Add them."))
    elif extra := len(given) - len(wanted):
        findings.assumptions.append(
            f"Pairs that {part.label} has and {lanes.label} lacks ({extra:,}) are not lanes."
        )
    order = np.argsort(given)
    rows = order[np.minimum(np.searchsorted(given, wanted, sorter=order), len(order) - 1)]
    for name in (column.name for column in LANE_FIGURES if column.name in part):
        lanes[name] = part[name][rows] + lanes.values.get(name, 0)
    if _is_added(part):
        findings.assumptions.append(
            f"The costs in {part.label} are added to those in {lanes.label}."
        )
