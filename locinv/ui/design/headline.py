"""The headline figures, each with its change from the previous run."""

import math
from collections.abc import Callable

from locinv.charts.formats import amount, percent, signed
from locinv.model import Pricing, Result
from locinv.model.wording import counted
from locinv.ui.layout import Figure

LABELS = ("Yearly cost", "Open DCs", "Delivered on time", "Safety stock", "Gap")


def headline(result: Result | None, before: Pricing | None, today: Pricing | None) -> list[Figure]:
    if result is None or result.pricing is None:
        return [Figure(label, "–") for label in LABELS]
    now = result.pricing

    def change(of: Callable[[Pricing], float], form: Callable[[float], str]) -> tuple[str, bool]:
        """Its text, which is empty if it does not show, and whether it is a rise."""
        difference = 0.0 if before is None else of(now) - of(before)
        return (
            "" if form(abs(difference)) == form(0) else signed(difference, form)
        ), difference > 0

    cost, dearer = change(lambda p: p.total_cost, amount)
    dcs, _ = change(lambda p: len(p.dcs.open), amount)
    on_time, prompter = change(lambda p: p.on_time_share, lambda share: f"{100 * share:.1f} pts")
    stock, _ = change(lambda p: p.safety_stock, amount)
    cost_note = "unchanged" if before else "all costs, a year"
    if cost and before and before.total_cost:
        cost_note = f"({signed(now.total_cost / before.total_cost - 1, percent)})"
    sites = f"of {counted(len(result.instance.dcs), 'site')}"
    if dcs and before:
        sites = f"from {len(before.dcs.open):,}"
    versus = " The change is from the previous run."
    values = [
        (amount(now.total_cost), cost, not dearer, cost_note, "All seven costs." + versus),
        (f"{len(now.dcs.open):,}", dcs, None, sites, "Sites that the design uses." + versus),
        (percent(now.on_time_share), on_time, prompter, "of demand", "By the promise." + versus),
        (amount(now.safety_stock), stock, None, "units", "Over all open DCs." + versus),
        _gap(result),
    ]
    row = [Figure(label, *value) for label, value in zip(LABELS, values, strict=True)]
    return row if today is None else [*row, saving(now, today)]


def saving(now: Pricing, today: Pricing) -> Figure:
    saved = today.total_cost - now.total_cost
    share = percent(abs(saved) / (today.total_cost or 1.0))
    return Figure(
        "Saving on today" if saved >= 0 else "Extra cost on today",
        amount(abs(saved)),
        change=share,
        good=saved >= 0,
        note="of today's cost",
        help="Against today's network under the same scenario. Its tab is below the map.",
    )


def _gap(result: Result) -> tuple[str, str, None, str, str]:
    meaning = "The most that any other design could save: (cost − lower bound) / cost."
    if result.gap is None or result.lower_bound is None:
        return "–", "", None, "no bound yet", meaning
    bound = f"bound {amount(result.lower_bound)}"
    note = "proven optimal" if result.status == "optimal" else bound
    rounded_up = math.ceil(result.gap * 1e4 - 1e-6) / 1e4  # or it would claim too much
    return percent(rounded_up, 2), "", None, note, meaning
