"""Widgets that show a value kept elsewhere, such as in the working scenario."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from locinv.ui import session
from locinv.ui.guard import guarded


@dataclass
class _Binding:
    shown: object  # the value that the widget is known to hold
    generation: int = 0


def bind(name: str, value: object, apply: Callable[[Any], object]) -> dict[str, Any]:
    """The `key` and `on_change` for a widget that is given `value` and passes changes to `apply`.

    When the value changes by other means the widget gets a new key. Setting its state instead
    would race with the browser, which could send the old value back as if the user had chosen it.
    """
    bindings: dict[str, _Binding] = st.session_state.setdefault("bindings", {})
    name = f"{name}-{session.study_id()}"
    binding = bindings.setdefault(name, _Binding(value))

    def key(generations_ago: int = 0) -> str:
        return f"{name}-{binding.generation - generations_ago}"

    def moved() -> bool:
        return _differ(st.session_state.get(key(), binding.shown), binding.shown)

    def take() -> None:
        if moved():  # not so when it is one of the widget's predecessors that calls
            chosen = st.session_state[key()]
            with guarded(session.notify):
                apply(chosen)
            binding.shown = chosen  # last, as a newer run can cut this one short at any point

    if moved():  # the callback was cut short
        take()
        st.rerun()
    if _differ(binding.shown, value):
        binding.shown, binding.generation = value, binding.generation + 1
        # The browser would show the old widgets beside the new one until a run has ended.
        replaced = ", ".join(f".st-key-{key(ago)}" for ago in range(1, 9))
        st.html(f"<style>{replaced} {{ display: none }}</style>")
    return {"key": key(), "on_change": take}


def action(function: Callable[..., object], *arguments: object) -> Callable[[], None]:
    """A callback whose errors reach the user as a notice."""

    def call() -> None:
        with guarded(session.notify):
            function(*arguments)

    return call


def _differ(one: object, other: object) -> bool:
    if isinstance(one, list) and isinstance(other, list):  # choices, in any order
        return set(one) != set(other)
    return one != other
