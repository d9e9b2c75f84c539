"""Several scenarios side by side as a workbook."""

from collections.abc import Sequence

import pandas as pd

from locinv.analysis.comparison import Case, cost_change, differing_inputs, site_choices
from locinv.analysis.narrative import measured_from
from locinv.analysis.service import service_of
from locinv.charts.colours import COST_LABELS
from locinv.data.export.spreadsheets import workbook_bytes
from locinv.report.export import assumption_rows, number_formats, one_off_and_targets
from locinv.report.headers import header_of
from locinv.report.tables import dc_table

_CHANGE = "Change from the reference"
_LEAST, _MOST = "With perfect solving, at least", "With perfect solving, at most"


def comparison_workbook(cases: Sequence[Case], unsolved: Sequence[str] = ()) -> bytes:
    """The first case is the reference. Figures are unrounded, and only shown rounded.

    `unsolved` has a sentence for each scenario that has no design, and so no column.
    """
    names, reference = [case.name for case in cases], cases[0]
    figures = pd.DataFrame([_figures(reference, case) for case in cases], names, dtype=object).T
    sites = site_choices([case.design for case in cases]).set_axis(names, axis=1)
    served = pd.DataFrame({case.name: dict(case.design.assignment) for case in cases})
    dcs = pd.concat({case.name: dc_table(case.instance, case.pricing) for case in cases})
    notes = [("Reference", measured_from(reference)), *(("No design", text) for text in unsolved)]
    notes += assumption_rows(reference.instance)
    sheets = {
        "Summary": _headed(pd.concat([figures, differing_inputs(cases)]), "Item"),
        "Sites": _headed(sites, "DC"),
        "Open DCs": _headed(dcs.droplevel(1).rename(columns=header_of), "Scenario"),
        "Assignments": _headed(served, "Customer"),
        "Assumptions": pd.DataFrame(notes, columns=["Item", "Value"], dtype=object),
    }
    money = ("Yearly cost", *COST_LABELS.values(), _CHANGE, _LEAST, _MOST)
    return workbook_bytes(sheets, number_formats(sheets, reference.instance, money))


def _figures(reference: Case, case: Case) -> dict[str, object]:
    change, service = cost_change(reference, case), service_of(case.instance, case.pricing)
    broken = " ".join(violation.message for violation in case.pricing.violations[:3])
    given = f"priced, not optimised. {broken}" if broken else "priced, not optimised"
    changes = dict(zip((_CHANGE, _LEAST, _MOST), change, strict=True))
    return {
        "Yearly cost": case.cost,
        **(dict.fromkeys(changes) if case is reference else changes),
        "Quality of the answer": case.result.guarantee() if case.result else given,
        **{COST_LABELS[name]: cost for name, cost in case.pricing.costs._asdict().items()},
        "Open DCs": len(case.design.levels),
        "Demand on time": service.on_time_share,
        "Average transit in days": service.transit_days,
        "Safety stock in units": case.pricing.safety_stock,
        **one_off_and_targets(case),
    }


def _headed(table: pd.DataFrame, header: str) -> pd.DataFrame:
    """With its index as the first column, even if a scenario bears the same name."""
    return table.reset_index(names=header, allow_duplicates=True)
