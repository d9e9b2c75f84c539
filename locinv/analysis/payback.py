"""What it costs once to get to a design, and how soon its yearly saving pays that back."""

import math
from typing import NamedTuple

import numpy as np

from locinv.model import Instance, Pricing
from locinv.model.arrays import Floats
from locinv.model.wording import amount, listed


class SiteChange(NamedTuple):
    dc: str
    opens: bool  # or else it closes
    one_off_cost: float


class Payback(NamedTuple):
    changes: tuple[SiteChange, ...]  # from the existing DCs
    yearly_saving: float | None  # against today, before one-off costs; None without today's network

    @property
    def one_off_cost(self) -> float:
        return sum(change.one_off_cost for change in self.changes)

    @property
    def years(self) -> float | None:
        """Undiscounted. Infinite if nothing is saved."""
        if self.yearly_saving is None:
            return None
        return self.one_off_cost / self.yearly_saving if self.yearly_saving > 0 else math.inf


def has_one_off_costs(instance: Instance) -> bool:
    opening, closing = _one_off_costs(instance)
    return bool(np.where(instance.existing, closing, opening).any())


def payback(instance: Instance, pricing: Pricing, today: Pricing | None) -> Payback:
    """`today` is today's network, priced on the same instance."""
    (opening, closing), is_open = _one_off_costs(instance), pricing.dcs.level >= 0
    changes = tuple(
        SiteChange(instance.dcs.ids[j], opens, float(once[j]))
        for opens, once in ((True, opening), (False, closing))
        for j in np.flatnonzero((is_open != instance.existing) & (is_open == opens))
    )
    return Payback(changes, None if today is None else _running(today) - _running(pricing))


def payback_time(years: float) -> str:
    """
    >>> [payback_time(years) for years in (0, 0.04, 0.7, 2.34, math.inf)]
    ['at once', '1 month', '9 months', '2.3 years', 'never']
    """
    if years in (0, math.inf):
        return "never" if years else "at once"
    months = math.ceil(12 * years)
    return f"{months} month{'s' * (months > 1)}" if months <= 24 else f"{years:,.1f} years"


def free_openings(instance: Instance, found: Payback) -> str:
    """A warning of the sites that open for nothing, in data that has one-off costs.

    A scenario's new site copies the costs of another DC, and an existing one has none for opening.
    """
    free = [site.dc for site in found.changes if site.opens and not site.one_off_cost]
    if not free or not has_one_off_costs(instance):
        return ""
    return f"The data gives no cost of opening {listed(free)}, so none is counted."


def payback_sentence(instance: Instance, found: Payback) -> str:
    money, spread = instance.settings.units.money, instance.settings.payback_years
    free = free_openings(instance, found)
    if not found.one_off_cost:
        return f"The design has no one-off cost. {free}".strip()
    cost = f"Opening and closing sites costs {money(round(found.one_off_cost))} once."
    if found.yearly_saving is None or found.years is None:
        outcome = "Without today's network there is no saving to set against it."
    elif found.years == math.inf:
        outcome = "The design costs no less to run than today's network, so it never pays back."
    else:
        saving = money(round(found.yearly_saving))
        outcome = f"Before that, {saving} a year is saved: payback in {payback_time(found.years)}."
    years = f"{amount(spread)} year{'s' * (spread != 1)}"
    return f"{cost} {outcome} The yearly cost includes it, spread over {years}. {free}".strip()


def _one_off_costs(instance: Instance) -> list[Floats]:
    dcs, nothing = instance.dcs, np.zeros(len(instance.dcs))
    return [nothing if once is None else once for once in (dcs.opening_cost, dcs.closing_cost)]


def _running(pricing: Pricing) -> float:
    return pricing.total_cost - pricing.costs.opening - pricing.costs.closing
