"""Starter values and their effects in words, the same on the pages and in the reports."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from locinv.analysis.names import short_names
from locinv.analysis.starter_effects import Effect, at_stake
from locinv.charts.formats import Units, percent
from locinv.data.columns import COLUMNS
from locinv.data.starter_values import reason_for
from locinv.model import Instance
from locinv.model.wording import listed

# The label, what follows the figure, and whether the figure is money. The weightiest come first.
_WORDS = {
    "fixed_cost": ("Fixed cost of a DC", "a year", True),
    "cost_per_unit_km": ("Transport rate", "per {unit} per {length}", True),
    "inbound_cost_per_unit_km": ("Inbound rate", "per {unit} per {length}", True),
    "holding_cost": ("Holding cost", "per {unit} a year", True),
    "demand": ("Demand of a customer", "{units} a year", False),
    "demand_cv": ("Variability of demand", "of its mean", False),
    "order_cost": ("Order cost", "per order", True),
    "shipment_cost": ("Shipment cost", "per shipment", True),
    "inbound_cost": ("Inbound cost", "per {unit}", True),
    "lead_time_days": ("Supplier's lead time", "days", False),
    "km_per_day": ("Delivery speed", "{length} a day", False),
    "handling_days": ("Handling time", "days", False),
    "road_factor": ("Road factor", "times the direct line", False),
}
LENGTH_POWERS = {"cost_per_unit_km": 1, "inbound_cost_per_unit_km": 1, "km_per_day": -1}
SLIGHT = 0.001  # of the yearly cost
FACTOR_WORDS = {0.5: "Halved", 2.0: "Doubled"}


class Starter(NamedTuple):
    name: str
    label: str
    value: float  # in miles, where those are shown
    scale: float  # the value shown over the value stored
    prefix: str  # the currency, for money
    unit: str
    reason: str

    @property
    def text(self) -> str:
        figure = f"{self.value:,.10g}"
        cents = "0" if self.prefix and figure[-2:-1] == "." else ""
        return f"{self.prefix}{figure}{cents} {self.unit}".strip()


def starters_of(instance: Instance, *, in_km: bool = False) -> list[Starter]:
    """With `in_km` they are as files and flags give them, even where miles are shown."""
    units, values = instance.settings.units, instance.starter_values
    units = replace(units, length="km") if in_km else units
    found = []
    for name in (name for name in dict.fromkeys((*_WORDS, *values)) if name in values):
        label, unit, is_money = _WORDS.get(name) or (COLUMNS[name].label, "", False)
        scale = units.km_per_length ** LENGTH_POWERS.get(name, 0)
        shown = values[name] if scale == 1 else float(f"{values[name] * scale:.4g}")
        unit = unit.format(unit=units.singular, units=units.plural, length=units.length)
        prefix = units.prefix if is_money else ""
        found.append(Starter(name, label, shown, scale, prefix, unit, reason_for(instance, name)))
    return found


def summary_of(effects: Sequence[Effect]) -> str:
    """One value's halving and doubling, in a few words."""
    verdicts = {effect.verdict for effect in effects}
    if "no design" in verdicts:
        return "Decides whether any network will do"
    if "changes" in verdicts:
        return "Changes the sites" if at_stake(effects) >= SLIGHT else "Other sites save little"
    return "Same sites" if verdicts == {"same"} else "Not settled"


def share_in_words(share: float) -> str:
    return percent(share) if share >= SLIGHT else f"under {percent(SLIGHT)}"


def effect_sentence(effect: Effect, units: Units) -> str:
    if effect.verdict == "no design":
        return "no network can meet the scenario."
    if effect.verdict == "same":
        return "the same sites."
    if effect.cost is None:
        return "no design was found in the time allowed."
    short = short_names([*effect.opened, *effect.closed])
    moves = {"opens": effect.opened, "closes": effect.closed}
    change = ", and ".join(f"{v} {listed([short[dc] for dc in d])}" for v, d in moves.items() if d)
    if effect.regret is None:
        cope = "cannot cope" if effect.verdict == "changes" else "were not found to cope"
        return f"{change}. The present sites {cope}."
    if not change:
        most = percent(effect.regret.most / (effect.cost or 1.0), 2)
        return f"no better sites were found, but others could save up to {most}."
    share_text = share_in_words(effect.regret_share)
    saves = f"{change}, which saves {units.short_money(effect.regret.found)} a year ({share_text})"
    if effect.verdict == "changes":
        return f"{saves}."
    return f"{saves}. That is within the solves' gaps, so the present sites may be as good."
