"""The figures that stand beside a design's cost, the same on every page and in every report."""

from collections.abc import Callable
from typing import NamedTuple

from locinv.analysis.service import service_of, shown_share
from locinv.charts.formats import amount, percent, signed
from locinv.model import Instance, Pricing
from locinv.model.wording import counted


class Measure(NamedTuple):
    label: str
    value: float  # rounded as shown, so that the changes add up
    form: Callable[[float], str]
    change_form: Callable[[float], str]
    note: str  # a few words, to follow the figure
    meaning: str
    more_is_better: bool | None = None

    @property
    def text(self) -> str:
        return self.form(self.value)

    def change_from(self, before: "Measure | None") -> tuple[str, bool | None]:
        """Its text, which is empty if there is none to show, and whether it is welcome."""
        if before is None or before.label != self.label or before.value == self.value:
            return "", None
        rise = self.value > before.value
        welcome = None if self.more_is_better is None else rise == self.more_is_better
        return signed(self.value - before.value, self.change_form), welcome


def open_dcs(instance: Instance, pricing: Pricing) -> Measure:
    note = f"of {counted(len(instance.dcs), 'site')}"
    return Measure("Open DCs", len(pricing.dcs.open), amount, amount, note, "The sites in use.")


def delivery(instance: Instance, pricing: Pricing) -> Measure | None:
    """The share on time, or with no promises the time in transit. None if neither is known."""
    service = service_of(instance, pricing)
    if service.on_time_share is not None:
        share, note = shown_share(service.on_time_share), f"of {service.demand_counted}"
        meaning = f"The share {note} that arrives by the promised day."
        return Measure("Delivered on time", share, percent, _points, note, meaning, True)
    if service.transit_days is not None:
        days, note = round(service.transit_days, 2), "nothing is promised"
        meaning = "From DC to customer, over all units. The data promises no delivery time."
        return Measure("Average transit", days, _days, _days, note, meaning, False)
    return None


def safety_stock(instance: Instance, pricing: Pricing) -> Measure:
    label = f"Safety stock, {instance.settings.unit_name}"
    stock, meaning = round(pricing.safety_stock), "Held against surges in demand."
    return Measure(label, stock, amount, amount, "over all DCs", meaning)


MEASURES = (open_dcs, delivery, safety_stock)


def _points(change: float) -> str:
    return f"{100 * change:.1f} pts"


def _days(days: float) -> str:
    return f"{days:,.2f} days"
