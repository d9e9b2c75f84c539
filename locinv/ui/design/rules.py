"""The sidebar's controls for the sites as a whole. One site is changed on the map."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from locinv.ui import session
from locinv.ui.controls import bind
from locinv.ui.design.sliders import change, offered
from locinv.ui.text import labels_of


def sites_and_capacity() -> None:
    instance = session.applied()
    _number_of_dcs()
    _several("force_open", "Must be open", instance.dcs.ids, "No DC")
    _several("force_closed", "Must be closed", instance.dcs.ids, "No DC")
    if instance.suppliers is not None and len(instance.suppliers) > 1:
        _several("suppliers_off", "Suppliers switched off", instance.suppliers.ids, "None")
    _capacity_rule()
    _levels_in_use()


def _several(field: str, label: str, names: Sequence[str], placeholder: str) -> None:
    chosen = list(getattr(session.scenario(), field))
    st.multiselect(
        label,
        names,
        chosen,
        placeholder=placeholder,
        select_all=False,
        **bind(field, chosen, lambda new: change(**{field: new})),
    )


def _number_of_dcs() -> None:
    scenario, sites = session.scenario(), len(session.applied().dcs)
    span = scenario.min_dcs, scenario.max_dcs or sites

    def limit(new: tuple[int, int]) -> None:
        change(min_dcs=new[0], max_dcs=None if new[1] == sites else max(new[1], 1))

    st.slider(
        "Number of open DCs",
        0,
        max(sites, *span),
        span,
        help="The least and the greatest number of DCs that may open.",
        **bind("dc_count", span, limit),
    )


def _capacity_rule() -> None:
    if not offered("capacity_rule"):
        return
    rule = session.applied().settings.capacity_rule
    st.segmented_control(
        "Capacity is a limit on",
        ["throughput", "storage"],
        default=rule,
        required=True,
        format_func=str.capitalize,
        width="stretch",
        help="Throughput: what a DC ships in a year. "
        "Storage: what it has on its shelves, an order plus safety stock.",
        **bind("capacity_rule", rule, lambda chosen: change(capacity_rule=chosen)),
    )


def _levels_in_use() -> None:
    levels, off = list(dict.fromkeys(session.instance().levels.name)), session.scenario().levels_off
    if len(levels) == 1 and not off:
        return
    on = [level for level in levels if level not in off]
    options: dict[str, Any] = {
        "default": on,
        "help": "Switch a level off at every DC.",
        **bind("levels", on, lambda kept: change(levels_off=set(levels) - set(kept))),
    }
    if len(levels) <= 8:
        label = labels_of(levels).__getitem__
        st.pills("Levels in use", levels, selection_mode="multi", format_func=label, **options)
    else:
        st.multiselect("Levels in use", levels, **options)
