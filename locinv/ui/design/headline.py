"""The headline figures, each with its difference from the reference."""

import math

from locinv.analysis.comparison import Case, cost_change, mixes_causes
from locinv.analysis.narrative import measured_from, verdict
from locinv.charts.formats import cost_difference, percent, signed
from locinv.model import Result
from locinv.report.measures import MEASURES, delivery
from locinv.ui.layout import Figure

LABELS = ("Yearly cost", "Open DCs", "Safety stock", "Gap")
NAME_ROOM = 10  # characters; the page gives a longer name once, below the figures
_SERVICE_WORDS = {"Delivered on time": "on time", "Average transit": "transit"}


def headline(case: Case | None, reference: Case | None, today: Case | None) -> list[Figure]:
    """`today` is today's network under the same scenario."""
    if case is None:
        return [Figure(label, "–") for label in LABELS]
    if reference and reference.result and reference.instance == case.instance:
        reference = None  # this is the reference
    row = [_cost(case, reference)]
    for measure_of in MEASURES:
        if (measure := measure_of(case.instance, case.pricing)) is None:
            continue
        figure = Figure(measure.label, measure.text, note=measure.note, help=measure.meaning)
        if reference is not None:
            change, good = measure.change_from(measure_of(reference.instance, reference.pricing))
            note = f"{'vs' if change else 'same as'} {_short_name(reference)}"
            meaning = f"{measure.meaning} {measured_from(reference)}"
            figure = figure._replace(change=change, good=good, note=note, help=meaning)
        row.append(figure)
    if case.result is not None:
        row.append(Figure("Gap", *_gap(case.result)))
    if reference is not None and reference.result is None:
        return row  # every figure is against today's network already
    return row if today is None else [*row, saving(case, today)]


def saving(case: Case, today: Case) -> Figure:
    """On today's network under the same scenario, with what becomes of service."""
    change = cost_change(today, case)
    saves = change.found <= 0
    share = percent(abs(change.found) / (today.cost or 1.0))
    notes = [] if change.real or not change.found else ["not proven"]
    if (service := delivery(case.instance, case.pricing)) is not None:
        difference, _ = service.change_from(delivery(today.instance, today.pricing))
        notes.append(f"{_SERVICE_WORDS[service.label]} {difference or 'unchanged'}")
    return Figure(
        "Saving vs today" if saves else "Extra cost vs today",
        case.instance.settings.units.money(abs(change.found)),
        change=share,
        good=saves if change.real else None,
        note=" ".join(f"· {note}" for note in notes) or "of today's cost",
        help="Cost and service against today's network under the same scenario. "
        "Its tab is below the map.",
        wide=True,
    )


def _cost(case: Case, reference: Case | None) -> Figure:
    units = case.instance.settings.units
    basis = "on assumed figures" if case.instance.starter_values else "all costs, a year"
    figure = Figure("Yearly cost", units.money(case.cost), note=basis, wide=True)
    if reference is None:
        return figure
    change, name = cost_change(reference, case), _short_name(reference)
    text, saves = cost_difference(change, reference.cost, units)
    note, mixed = (
        f"vs {name}",
        mixes_causes(reference, case) and case.scenario.may_change == "everything",
    )
    if round(change.found) == 0:
        text, note = "", f"same as {name}"
    elif not change.real:
        text, note = signed(round(change.found), units.short_money), f"vs {name}, not proven"
    return figure._replace(
        change=text,
        good=None if mixed else saves,
        note=note,
        help=f"{measured_from(reference)} {verdict(reference, case)}",
    )


def _short_name(reference: Case) -> str:
    if reference.result is None:
        return "today"
    return reference.name if len(reference.name) <= NAME_ROOM else "reference"


def _gap(result: Result) -> tuple[str, str, None, str, str]:
    money = result.instance.settings.units.money
    meaning = "The most that any other design could save: (cost − lower bound) / cost."
    if result.gap is None or result.lower_bound is None:
        return "–", "", None, "no bound yet", meaning
    meaning += f" No design costs less than {money(result.lower_bound)}."
    proven = "on assumed figures" if result.instance.starter_values else "proven optimal"
    note = proven if result.status == "optimal" else "most left to save"
    rounded_up = math.ceil(result.gap * 1e4 - 1e-6) / 1e4  # or it would claim too much
    return percent(rounded_up, 2), "", None, note, meaning
