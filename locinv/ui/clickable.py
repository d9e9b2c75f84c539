"""HTML with buttons in it, for lists that Streamlit's own buttons would make tall and slow."""

from collections.abc import Callable

import streamlit as st

from locinv.ui.controls import action

_SCRIPT = """
export default function ({ data, parentElement, setTriggerValue }) {
  const box =
    parentElement.querySelector(".li-clickable") ??
    parentElement.appendChild(Object.assign(document.createElement("div"), {
      className: "li-clickable",
    }));
  if (box.given !== data.html) box.innerHTML = box.given = data.html;
  box.onclick = (event) => {
    const target = event.target.closest("[data-value]");
    if (target) setTriggerValue("clicked", target.dataset.value);
  };
}
"""


def clickable(html: str, *, key: str, on_click: Callable[[str], object]) -> None:
    """A click in an element with a `data-value` passes that on. Users' text must be escaped."""

    def clicked() -> None:
        if (value := st.session_state[key].get("clicked")) is not None:
            on_click(value)

    component = st.components.v2.component("locinv_clickable", js=_SCRIPT, isolate_styles=False)
    component(key=key, data={"html": html}, on_clicked_change=action(clicked))
