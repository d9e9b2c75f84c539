"""The stress tests' results as tables."""

import pandas as pd

from locinv.analysis.service import has_promises
from locinv.analysis.stress import DcLosses, JointValue, Simulation
from locinv.analysis.stress.estimates import Estimate
from locinv.analysis.stress.simulation_result import Measures
from locinv.charts.colours import COST_LABELS
from locinv.charts.formats import amount, percent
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
    return pd.DataFrame(
        {"DC": name, **_measure_cells(measures)}
        for name, measures in [*rows, ("All DCs", simulation.network)]
    )


def _measure_cells(measures: Measures) -> dict[str, str]:
    cells = {}
    for measure, estimate in measures._asdict().items():
        predicted, simulated, margin = estimate_texts(measure, estimate)
        cells[MEASURE_LABELS[measure]] = f"{simulated} ± {margin}"
        cells[f"{MEASURE_LABELS[measure]}, model"] = predicted
    return cells


def loss_table(losses: DcLosses) -> pd.DataFrame:
    """A row for each lost DC, worst first."""
    table = pd.DataFrame(
        {
            "Lost DC": loss.dc,
            "Its demand": round(loss.demand),
            "Unserved demand": round(loss.unserved_demand),
            "Customers moved": len(loss.moved),
            "Extra cost": round(loss.extra_cost),
            "Late demand": round(loss.late_demand),
            "Extra late demand": round(loss.extra_late_demand),
            "Its fixed cost": round(loss.fixed_cost),
            "Reassignment": "Proven best" if loss.proven else "Best found",
        }
        for loss in losses.ranked
    )
    if has_promises(losses.result.instance):
        return table
    return table.drop(columns=["Late demand", "Extra late demand"], errors="ignore")


def joint_table(value: JointValue) -> pd.DataFrame:
    """Both designs priced in full, category by category."""
    plain, joint = (_figures(pricing) for pricing in value.pricings)
    return pd.DataFrame(
        {
            "Yearly cost": label,
            "Plain": round(plain[label]),
            "Joint": round(joint[label]),
            "Plain pays more": round(plain[label] - joint[label]),
        }
        for label in plain
    )


def _figures(pricing: Pricing) -> dict[str, float]:
    costs = pricing.costs._asdict().items()
    return {COST_LABELS[name]: cost for name, cost in costs} | {"In all": pricing.total_cost}
