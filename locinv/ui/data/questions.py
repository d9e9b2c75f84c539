"""What the uploaded files do not say: each question, with the problem that raised it."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from locinv.data.answers import FILLABLE
from locinv.data.findings import Findings, Question
from locinv.data.formats.code_pages import CODE_PAGES
from locinv.data.problems import Problem, Remedy
from locinv.data.reading import Reading
from locinv.model.units import Units
from locinv.report.starter_values import LENGTH_POWERS
from locinv.ui.controls import action, bind
from locinv.ui.data.findings import in_words
from locinv.ui.data.sheets import ROLE_LABELS
from locinv.ui.data.upload import Upload
from locinv.ui.text import escape

_COUNTS = ("candidates", "group_nearby", "group_postal")
_WITH_THE_MAP = (*_COUNTS, "country")
_ACROSS = 3


def is_asked(problem: Problem, findings: Findings) -> bool:
    """Whether a control on the page settles it, so that it need not be listed too."""
    return any(
        remedy.answer in ("fill", "places") or _is_a_role(remedy) for remedy in problem.remedies
    ) or any(_settles(question, problem) for question in findings.questions.values())


def still_needed(findings: Findings) -> list[str]:
    """The missing columns that one value would make up for."""
    remedies = (remedy for problem in findings.problems for remedy in problem.remedies)
    return list(dict.fromkeys(r.key for r in remedies if r.answer == "fill" and r.key))


def ask_choices(upload: Upload, reading: Reading) -> None:
    """Those that stand in the way come first."""
    findings = reading.findings
    for problem in (p for p in findings.problems if any(map(_is_a_role, p.remedies))):
        _explain(problem)
        with st.container(horizontal=True):
            for remedy in filter(_is_a_role, problem.remedies):
                label = (
                    "Leave it out" if remedy.value == "ignore" else ROLE_LABELS[str(remedy.value)]
                )
                choose = action(upload.answer, "tables", remedy.value, remedy.key)
                st.button(
                    label, f"role-{remedy.key}-{remedy.value}-{problem.message}", on_click=choose
                )

    asked = [q for q in findings.questions.values() if q.answer not in ("fill", *_WITH_THE_MAP)]
    blocking = {q[:3]: [p for p in findings.problems if _settles(q, p)] for q in asked}
    explained: list[Problem] = []
    for question in sorted(
        asked, key=lambda q: not (blocking[q[:3]] or _given(upload, q) is not None)
    ):
        for problem in [p for p in blocking[question[:3]] if p not in explained][:1]:
            explained.append(problem)
            _explain(problem)
        _ask(upload, question, blocking=bool(blocking[question[:3]]))
    if reading.code_page:
        pages = {reading.code_page: reading.code_page} | CODE_PAGES
        help = "Some files are not Unicode. Choose the alphabet in which the names read right."
        _ask(upload, Question("encoding", "The text is", None, pages, reading.code_page, help))


def ask_about_the_map(upload: Upload, findings: Findings) -> None:
    asked = [q for q in findings.questions.values() if q.answer in _WITH_THE_MAP]
    _in_rows(upload, sorted(asked, key=lambda q: _WITH_THE_MAP.index(q.answer)), findings)


def ask_values(upload: Upload, findings: Findings) -> None:
    asked = [findings.questions["fill", n] for n in FILLABLE if ("fill", n) in findings.questions]
    _in_rows(upload, sorted(asked, key=lambda q: q.key == "promised_days"), findings)


def offer_defaults(upload: Upload, findings: Findings) -> None:
    answers, needed = upload.answers, still_needed(findings)
    if answers.assume or answers.leave_out:
        which = "assume" if answers.assume else "leave_out"
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.caption(
                "The grey figures in step 2 are assumed. Type over any that you know."
                if answers.assume
                else "What has no value is left out of the model.",
                width="stretch",
            )
            undo = action(upload.answer, which, False)
            st.button("Undo", "undo-defaults", type="tertiary", on_click=undo)
    elif needed:
        with st.container(horizontal=True):
            st.button(
                "Use starter values",
                type="primary",
                icon=":material/auto_fix_high:",
                help="Fills what is missing with sensible values in proportion to your data. They "
                "are marked as assumed, and you can change them at any time.",
                on_click=action(upload.answer, "assume", True),
            )
            st.button(
                "Leave the rest out of the model",
                help="No such cost, no variability, and no limit on capacity. Each is listed as "
                "an assumption.",
                on_click=action(upload.answer, "leave_out", True),
            )


def _in_rows(upload: Upload, questions: Sequence[Question], findings: Findings) -> None:
    needed = still_needed(findings)
    for i, question in enumerate(questions):
        if i % _ACROSS == 0:
            cells = st.columns(_ACROSS, vertical_alignment="bottom")
        with cells[i % _ACROSS]:
            shown, scale = _in_shown_length(question, findings.units)
            _ask(upload, shown, blocking=question.key in needed, scale=scale)


def _in_shown_length(question: Question, units: Units) -> tuple[Question, float]:
    """With miles for kilometres, where those are shown; and the figure shown over that stored."""
    scale = units.km_per_length ** LENGTH_POWERS.get(question.key or "", 0)
    if scale == 1:
        return question, 1.0
    label = question.label.replace("per km", "per mile").replace("km", "miles")
    help = question.help.replace("kilometre", "mile").replace("Kilometre", "Mile")
    default = question.default and float(f"{float(question.default) * scale:.4g}")
    return question._replace(label=label, help=help, default=default), scale


def _ask(upload: Upload, question: Question, *, blocking: bool = False, scale: float = 1) -> None:
    given, options, label = _given(upload, question), question.options, escape(question.label)
    name, help = f"import-{question.answer}-{question.key}", escape(question.help) or None
    apply = partial(_answer, upload, question)
    if question.answer == "skip_incomplete":
        st.checkbox(label, bool(given), help=help, **bind(name, bool(given), apply))
    elif options is None:
        given = None if given == math.inf else given
        if scale != 1:
            given = given and float(f"{given * scale:.10g}")
            apply = partial(_answer, upload, question, scale=scale)
        whole = question.answer in _COUNTS
        default = "None" if question.default is None else f"{question.default:,.10g}"
        st.number_input(
            label,
            value=given if whole or given is None else float(given),
            step=1 if whole else None,
            format="%d" if whole else "%.10g",
            placeholder="Needed" if blocking else default.replace("inf", "None"),
            help=help,
            **bind(name, given, apply),
        )
    else:
        chosen = given if given is not None else None if blocking else question.default
        chosen, values = chosen if chosen in options else None, list(options)
        shown: dict[str, Any] = {"format_func": options.__getitem__, "help": help}
        shown |= bind(name, chosen, apply)
        if question.key is None and len(values) <= 5:
            st.segmented_control(label, values, default=chosen, **shown)
        else:
            index = None if chosen is None else values.index(str(chosen))
            placeholder = "All rows" if question.answer == "only" else "Choose"
            st.selectbox(label, values, index, placeholder=placeholder, **shown)


def _answer(upload: Upload, question: Question, value: Any, scale: float = 1) -> None:
    stored = value if scale == 1 or value is None else value / scale
    upload.answer(question.answer, stored, question.key)


def _given(upload: Upload, question: Question) -> Any:
    value = getattr(upload.answers, question.answer)
    return value if question.key is None else value.get(question.key)


def _settles(question: Question, problem: Problem) -> bool:
    """A remedy names a column by its table, and a question by its sheet."""
    for remedy in (r for r in problem.remedies if r.answer == question.answer != "fill"):
        column = (remedy.key or "").rpartition(".")[2]
        if question.key in (remedy.key, f"{problem.file}.{column}"):
            return True
    return False


def _is_a_role(remedy: Remedy) -> bool:
    return remedy.answer == "tables" and remedy.value in ROLE_LABELS and remedy.key != "FILE"


def _explain(problem: Problem) -> None:
    st.info(escape(in_words(problem)), icon=":material/help:")
