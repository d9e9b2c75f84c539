"""Demand and its spread, from figures for some period to a year's mean and variance."""

import numpy as np

from locinv.data.answers import PERIODS
from locinv.data.columns import VARIABILITY
from locinv.data.detect.match import Context
from locinv.data.detect.table import Table, periods_of
from locinv.data.findings import Question
from locinv.model.arrays import Floats

_SAME_VARIANCE = 0.05


def settle_periods(table: Table, context: Context) -> None:
    """The user's answer counts for more than the header, and with neither demand is yearly."""
    if "demand" not in table:
        return
    stated = np.nan_to_num(table.values.get(periods_of("demand"), np.ones(len(table))), nan=1.0)
    told = context.answers.demand_per
    periods = np.full(len(table), float(PERIODS[told])) if told else stated
    table[periods_of("demand")] = periods
    names = {float(count): name for name, count in PERIODS.items()}
    usual = names.get(float(stated[0])) if len(table) else None
    context.findings.ask(Question("demand_per", "Demand is per", default=usual))
    for count in np.unique(periods[periods != 1]).tolist():
        per = f"per {names[count]}" if count in names else f"for {365 / count:.0f} days"
        context.findings.assumptions.append(
            f"Demand is given {per}: its mean and its variance are multiplied by {count:g} for a "
            "year. Capacities and costs are not."
        )


def to_yearly(table: Table, context: Context) -> None:
    """Leaves `demand` and `demand_variance` a year. Periods are independent, so both add up."""
    if "demand" not in table:
        return
    periods = table.values.pop(periods_of("demand"), np.ones(len(table)))
    given = [name for name in VARIABILITY if name in table]
    variances = [_variance(table, name, periods, context) for name in given]
    for name, variance in zip(given[1:], variances[1:], strict=True):
        table.cells[name].refuse(
            np.abs(variance - variances[0]) > _SAME_VARIANCE * np.maximum(variance, variances[0]),
            f"{{}} disagrees with column {table.cells[given[0]].match.header(given[0])}.",
            "Keep only one of demand_std, demand_variance and demand_cv.",
        )
    for name in given:
        del table.values[name]
    if variances:
        table["demand_variance"] = variances[0]
    table["demand"] = table["demand"] * periods


def _variance(table: Table, name: str, demand_periods: Floats, context: Context) -> Floats:
    own = table.values.pop(periods_of(name), demand_periods)
    periods = np.where(np.isnan(own), demand_periods, own)
    if np.any(periods != demand_periods):
        note = (
            f"{table.cells[name].where} is for another period than demand, and is scaled to a year."
        )
        context.findings.assumptions.append(note)
    figures = table[name]
    if name == "demand_cv":
        figures = figures * table["demand"] * (demand_periods / periods)
    return np.asarray((figures if name == "demand_variance" else figures**2) * periods)
