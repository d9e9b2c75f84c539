"""An instance or a result as DataFrames, and as a notebook shows it."""

from html import escape

import pandas as pd

from locinv.analysis.payback import payback
from locinv.analysis.product_stock import stock_by_product
from locinv.charts.colours import COST_LABELS
from locinv.charts.costs import categories_shown
from locinv.data.export.frames import to_frames
from locinv.model import Instance, Result
from locinv.model.wording import counted
from locinv.report.headers import header_of
from locinv.report.product_tables import product_table
from locinv.report.tables import customer_table, dc_table, to_read

_MOST_ROWS = 20
_DC_COLUMNS = ["dc", "level", "supplier", "customers", "demand", "safety_stock", "total_cost"]


def instance_tables(instance: Instance) -> dict[str, pd.DataFrame]:
    return to_frames(instance)


def result_tables(result: Result) -> dict[str, pd.DataFrame]:
    figures = ("status", "total_cost", "lower_bound", "gap", "seconds", "method")
    summary = {name: getattr(result, name) for name in figures} | {"outcome": result.summary()}
    tables = {"summary": pd.DataFrame([summary])}
    instance, pricing = result.instance, result.pricing
    if pricing is None:
        return tables
    tables["costs"] = pd.DataFrame(pricing.costs._asdict().items(), columns=["category", "cost"])
    tables["open_dcs"] = dc_table(instance, pricing)
    tables["assignments"] = customer_table(instance, pricing)
    if instance.existing.any():
        changes = payback(instance, pricing, None).changes
        tables["site_changes"] = pd.DataFrame(changes, columns=["dc", "opens", "one_off_cost"])
    if instance.products is not None:
        tables["stock_by_product"] = product_table(instance, stock_by_product(instance, pricing))
    return tables


def instance_html(instance: Instance) -> str:
    settings, demand = instance.settings, instance.customers.demand.sum()
    optional = {"Suppliers": instance.suppliers, "Products": instance.products}
    facts = {
        "Customers": f"{len(instance.customers):,}",
        "Demand": f"{settings.units.quantity(demand)} a year",
        "Candidate DCs": f"{len(instance.dcs):,}, with {counted(len(instance.levels), 'level')}",
        "Lanes": f"{instance.lane_count:,}{', from coordinates' * (instance.lanes is None)}",
        **{label: f"{len(table):,}" for label, table in optional.items() if table},
        "Service level": f"{settings.service_level:.1%}",
        "Capacity limits": settings.capacity_rule,
    }
    return f"<b>{escape(instance.name or 'Network')}</b>{_facts(facts)}{_assumptions(instance)}"


def result_html(result: Result) -> str:
    instance, pricing = result.instance, result.pricing
    parts = [f"<p><b>{escape(result.summary())}</b></p>"]
    if pricing is not None:
        money, shown = instance.settings.units.money, categories_shown([pricing.costs])
        parts.append(_facts({COST_LABELS[n]: money(getattr(pricing.costs, n)) for n in shown}))
        dcs = to_read(dc_table(instance, pricing).filter(_DC_COLUMNS), instance)
        table = dcs.rename(columns=header_of)
        parts.append(table.to_html(index=False, max_rows=_MOST_ROWS, float_format="{:,.0f}".format))
    return "".join([*parts, *(f"<p>{escape(n)}</p>" for n in result.notes), _assumptions(instance)])


def _facts(texts: dict[str, str]) -> str:
    rows = (f"<tr><th>{escape(k)}</th><td>{escape(v)}</td></tr>" for k, v in texts.items())
    return f"<table>{''.join(rows)}</table>"


def _assumptions(instance: Instance) -> str:
    notes = "".join(f"<li>{escape(note)}</li>" for note in instance.assumptions)
    title = counted(len(instance.assumptions), "assumption")
    return f"<details><summary>{title}</summary><ul>{notes}</ul></details>" * bool(notes)
