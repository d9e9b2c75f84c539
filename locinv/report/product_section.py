"""A report's section on stock by product."""

from locinv.analysis.comparison import Case
from locinv.analysis.product_stock import (
    ASSUMPTION,
    stock_by_product,
    understatement,
    understatement_sentence,
)
from locinv.charts.product_stock import stock_chart
from locinv.report.document import Section


def product_sections(case: Case) -> list[Section]:
    """None unless the data has several products."""
    instance, pricing = case.instance, case.pricing
    if instance.products is None or len(instance.products) < 2:
        return []
    hidden = understatement_sentence(instance, understatement(instance, pricing))
    chart = stock_chart(stock_by_product(instance, pricing), instance.settings.units)
    return [Section("Stock by product", [f"{hidden} {ASSUMPTION}", chart])]
