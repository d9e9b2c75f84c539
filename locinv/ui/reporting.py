"""Buttons that download a report. It is made only when one is clicked."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import streamlit as st

from locinv.analysis.comparison import Case
from locinv.report.comparison_report import comparison_report
from locinv.report.scenario_report import scenario_report
from locinv.report.stress import stress_section
from locinv.report.sweeps import sweep_section
from locinv.ui import reference, session
from locinv.ui.stress.runs import finished_tests
from locinv.ui.text import file_stem
from locinv.ui.whatifs.sweeping import finished_sweeps


def report_button() -> None:
    """For the working scenario, with the sweeps and stress tests that have been run on it."""
    scenario, result = session.scenario(), session.result()
    if result is None or result.design is None:
        _button(None, scenario.name)
        return
    sweeps, tests = finished_sweeps(), finished_tests(result)
    versus, today = reference.case(), reference.today()

    def make() -> str:
        sections = [*(sweep_section(*run, versus) for run in sweeps), *map(stress_section, tests)]
        return scenario_report(result, scenario, sections, reference=versus, today=today)

    _button(make, scenario.name)


def comparison_button(cases: Sequence[Case]) -> None:
    """For the cases compared, with the stress tests that have been run on any of them."""
    tests = [(c.name, test) for c in cases if c.result for test in finished_tests(c.result)]

    def make() -> str:
        sections = [(name, stress_section(test)) for name, test in tests]
        return comparison_report(cases, [replace(s, title=f"{n}: {s.title}") for n, s in sections])

    _button(make, "comparison")


def _button(make: Callable[[], str] | None, name: str) -> None:
    st.download_button(
        "Report",
        make or str,  # a callable, as a fixed text would be served as a file that soon goes
        f"{file_stem(f'{session.instance().name} {name}')}.html",
        "text/html",
        key="report",
        icon=":material/description:",
        help="One HTML file with the assumptions, maps, charts and tables. It opens offline.",
        on_click="ignore",
        disabled=make is None,
    )
