"""Each DC's stock by product."""

import streamlit as st

from locinv.analysis.product_stock import (
    ASSUMPTION,
    stock_by_product,
    understatement,
    understatement_sentence,
)
from locinv.charts.product_stock import stock_chart
from locinv.data.export.spreadsheets import csv_bytes
from locinv.model import Instance, Pricing
from locinv.report.product_tables import product_table
from locinv.ui import layout
from locinv.ui.figures import show
from locinv.ui.tables import show_table
from locinv.ui.text import escape


def has_products(instance: Instance) -> bool:
    return instance.products is not None and len(instance.products) > 1


def products_panel(instance: Instance, pricing: Pricing) -> None:
    st.markdown(escape(understatement_sentence(instance, understatement(instance, pricing))))
    everywhere = stock_by_product(instance, pricing)
    names = {-1: "All open DCs"} | {j: instance.dcs.ids[j] for j in everywhere.dcs.tolist()}
    dc = st.selectbox(
        "Stock at", names, format_func=names.__getitem__, key="products-dc", width=320
    )
    stock = everywhere if dc < 0 else everywhere.at(dc)

    table = product_table(instance, stock).drop(columns="dc")
    table = table.groupby("product", sort=False, as_index=False).sum(min_count=1)
    left, right = st.columns([1, 2])
    with left, layout.card("products"):
        show(stock_chart(stock, instance.settings.units), key="products")
    with right:
        show_table(table.sort_values("demand", ascending=False, kind="stable"), key="products")
        st.download_button(
            "Download CSV, by DC and product",
            lambda: csv_bytes(product_table(instance, everywhere)),
            "stock-by-product.csv",
            "text/csv",
            icon=":material/download:",
            on_click="ignore",
        )
    st.caption(ASSUMPTION)
