"""The buttons that make a report, under the user's title and notes."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from locinv.analysis.comparison import Case
from locinv.analysis.decide import Regrets
from locinv.analysis.targets import without_targets
from locinv.model import Result, Scenario
from locinv.report.certainty import Checks
from locinv.report.comparison_report import comparison_report
from locinv.report.comparison_workbook import comparison_workbook
from locinv.report.decisions import decision_section
from locinv.report.scenario_report import scenario_report
from locinv.report.stress import stress_section
from locinv.report.sweeps import sweep_section
from locinv.ui import reference, session
from locinv.ui.assumptions.effects import finished_effects
from locinv.ui.decide.frame import finished_decisions
from locinv.ui.stress.runs import finished_tests
from locinv.ui.text import file_stem
from locinv.ui.whatifs.sweeping import finished_sweeps

# A form cannot hold a download button, and outside one the last words typed could miss the file.
# So the form's button stores them, and this then presses a hidden download button.
_PRESS = """<script>{{ // {time}
  const button = () => document.querySelector(".st-key-unseen-report button");
  const press = (tries) => button() ? button().click() : tries && setTimeout(press, 100, tries - 1);
  press(50);
}}</script>"""

Make = Callable[[dict[str, str]], str]  # from the title, the notes and the recommended scenario


def report_button() -> None:
    """For the working scenario, with the analyses that have been run on it."""
    scenario, result = session.scenario(), session.result()
    if result is None or result.design is None:
        _menu(None, scenario.name)
        return
    sweeps, checks = finished_sweeps(), _checks(scenario, result)
    data = session.instance()
    versus, today = reference.case(), reference.today()
    free = None
    if scenario.service_targets:
        free = reference.case_of(reference.Choice("", without_targets(scenario)))

    def make(words: dict[str, str]) -> str:
        sections = [decision_section(found, data) for found in checks.decisions]
        sections += [sweep_section(*run, versus) for run in sweeps]
        return scenario_report(
            result,
            scenario,
            [*sections, *map(stress_section, checks.tests)],
            reference=versus,
            today=today,
            title=words.get("title", ""),
            notes=words.get("notes", ""),
            checks=checks,
            without_targets=free,
        )

    _menu(make, scenario.name)


def comparison_button(cases: Sequence[Case]) -> None:
    """For the cases compared, with the analyses that have been run on any of them."""
    solved = {case.name: case for case in cases if case.result}
    known = {case.name: _checks(case.scenario, case.result) for case in cases if case.result}
    data, decisions = session.instance(), finished_decisions([c.scenario for c in solved.values()])

    def make(words: dict[str, str]) -> str:
        sections = [decision_section(d, data) for d in decisions if isinstance(d, Regrets)]
        for name, found in known.items():
            own = [decision_section(d, data) for d in found.decisions if not isinstance(d, Regrets)]
            own += map(stress_section, found.tests)
            sections += [replace(section, title=f"{name}: {section.title}") for section in own]
        chosen = words.get("recommended", "")
        return comparison_report(
            cases,
            sections,
            title=words.get("title", ""),
            notes=words.get("notes", ""),
            recommended=solved.get(chosen),
            checks=known.get(chosen),
        )

    st.download_button(
        "Workbook",
        partial(comparison_workbook, cases),
        _file_name("comparison", "xlsx"),
        icon=":material/download:",
        help="The figures, sites and assignments of these scenarios, side by side.",
        on_click="ignore",
    )
    _menu(make, "comparison", list(solved))


def _checks(scenario: Scenario, result: Result) -> Checks:
    return Checks(
        effects=finished_effects(result),
        tests=finished_tests(result),
        decisions=finished_decisions([scenario]),
    )


def _menu(make: Make | None, name: str, choices: Sequence[str] = ()) -> None:
    """The words are kept with the study, for its next report."""
    workspace, study = session.tab().workspace, session.study_id()

    def stored() -> dict[str, str]:
        return dict(workspace.preferences(study).get("report", {}))

    with st.popover("Report", icon=":material/description:", disabled=make is None, key="report"):
        typed = _form(stored(), choices, f"report-{study}")
        if typed is not None:
            workspace.set_preferences(study, workspace.preferences(study) | {"report": typed})
        with st.container(key="unseen-report"):
            st.download_button(
                "File",
                lambda: make(stored()) if make else "",  # a fixed text's file would soon be gone
                _file_name(name, "html"),
                "text/html",
                on_click="ignore",
            )
            if typed is not None and make is not None:
                st.html(_PRESS.format(time=time.time()), unsafe_allow_javascript=True)


def _form(words: dict[str, str], choices: Sequence[str], key: str) -> dict[str, str] | None:
    """What was typed, in the run in which it is submitted."""
    with st.form(key, border=False, width=380):
        typed = {
            "title": st.text_input("Title", words.get("title", ""), 120, f"{key}-title"),
            "notes": st.text_area("Notes", words.get("notes", ""), key=f"{key}-notes"),
        }
        if choices:
            last = words.get("recommended", "")
            index = choices.index(last) if last in choices else 0
            typed["recommended"] = st.selectbox("Recommend the design of", choices, index)
        st.caption("One HTML file that opens offline, with the recommendation on its first page.")
        submitted = st.form_submit_button("Download the report", type="primary")
    return words | typed if submitted else None


def _file_name(name: str, suffix: str) -> str:
    return f"{file_stem(f'{session.instance().name} {name}')}.{suffix}"
