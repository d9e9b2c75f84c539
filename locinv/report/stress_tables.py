"""The stress tests' results as tables."""

import pandas as pd

from locinv.analysis.service import has_promises
from locinv.analysis.stress import DcLosses, JointValue, Simulation
from locinv.analysis.stress.estimates import Estimate
from locinv.analysis.stress.simulation_result import Measures
from locinv.charts.colours import COST_LABELS
from locinv.charts.formats import Units, amount, percent
from locinv.model import Pricing

MEASURE_LABELS = {
    "service_level": "Service level",
    "fill_rate": "Fill rate",
    "average_stock": "Average stock",
    "stock_cost": "Inbound and stock cost",
}


def estimate_texts(measure: str, estimate: Estimate) -> tuple[str, str, str]:
    """The predicted figure, the simulated one and its margin, in the measure's format."""
    if measure in ("service_level", "fill_rate"):
        decimals = 4 if 0 < estimate.margin < 5e-5 else 2
        predicted, simulated, margin = (percent(share, decimals) for share in estimate)
    else:
        decimals = 0 if estimate.margin >= 1 else 2
        predicted, simulated, margin = (amount(round(value, decimals)) for value in estimate)
    return predicted, simulated, margin


def simulation_table(simulation: Simulation) -> pd.DataFrame:
    """A row for each DC and one for the network: each measure as predicted and as simulated."""
    rows = [(name, dc.measures) for name, dc in simulation.dcs.items()]
    units = simulation.result.instance.settings.units
    return pd.DataFrame(
        {"DC": name, **_measure_cells(measures, units)}
        for name, measures in [*rows, ("All DCs", simulation.network)]
    )


def _measure_cells(measures: Measures, units: Units) -> dict[str, str]:
    cells, suffixes = {}, {"average_stock": units.in_units, "stock_cost": units.in_money}
    for measure, estimate in measures._asdict().items():
        predicted, simulated, margin = estimate_texts(measure, estimate)
        label = MEASURE_LABELS[measure]
        cells[suffixes[measure](label) if measure in suffixes else label] = (
            f"{simulated} ± {margin}"
        )
        cells[f"{label}, planned"] = predicted
    return cells


def loss_table(losses: DcLosses) -> pd.DataFrame:
    """A row for each lost DC, worst first."""
    units = losses.result.instance.settings.units
    late = [units.in_units(label) for label in ("Late demand", "Extra late demand")]
    table = pd.DataFrame(
        {
            "Lost DC": loss.dc,
            units.in_units("Its demand"): round(loss.demand),
            units.in_units("Unserved demand"): round(loss.unserved_demand),
            "Customers moved": len(loss.moved),
            units.in_money("Extra cost"): round(loss.extra_cost),
            late[0]: round(loss.late_demand),
            late[1]: round(loss.extra_late_demand),
            units.in_money("Its fixed cost"): round(loss.fixed_cost),
            "Reassignment": "Proven best" if loss.proven else "Best found",
        }
        for loss in losses.ranked
    )
    if has_promises(losses.result.instance):
        return table
    return table.drop(columns=late, errors="ignore")


def joint_table(value: JointValue) -> pd.DataFrame:
    """Both designs priced in full, category by category."""
    plain, joint = (_figures(pricing) for pricing in value.pricings)
    units = value.result.instance.settings.units
    return pd.DataFrame(
        {
            units.in_money("Yearly cost"): label,
            "Plain": round(plain[label]),
            "Joint": round(joint[label]),
            "Plain pays more": round(plain[label] - joint[label]),
        }
        for label in plain
        if plain[label] or joint[label]
    )


def _figures(pricing: Pricing) -> dict[str, float]:
    costs = pricing.costs._asdict().items()
    return {COST_LABELS[name]: cost for name, cost in costs} | {"In all": pricing.total_cost}
