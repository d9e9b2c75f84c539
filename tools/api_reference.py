"""Write docs/api.md from the docstrings of the public names.

python tools/api_reference.py
"""

import inspect
import re
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import locinv

PAGE = Path(__file__).parents[1] / "docs" / "api.md"
SECTIONS = {
    "Data": ("read", "sample", "generate", "write", "Instance"),
    "Solving": ("solve", "Result", "Design", "price", "Annealing"),
    "What-ifs": ("Scenario", "compare", "Comparison", "sweep", "Sweep"),
    "Decisions": ("alternatives", "regrets", "path_from_today"),
    "Stress tests": ("simulate", "lose_each_dc", "value_of_joint_model"),
    "Figures and reports": (*(f"plot.{name}" for name in locinv.plot.__all__), "write_report"),
    "Errors": ("InputError", "DataWarning"),
}
# The other methods of these classes serve the solvers and the pages.
MEMBERS = {
    "Instance": ("tables",),
    "Result": ("gap", "summary", "guarantee", "tables", "to_dict"),
    "Scenario": ("apply",),
    "Comparison": ("summary", "tables"),
    "Sweep": ("table", "results", "summary"),
}
HEAD = """# API reference

<!-- Made by tools/api_reference.py from the docstrings. -->

Every name here is `locinv.<name>`. [Python](python.md) shows them together. Quantities and costs
are per year, times in days and distances in kilometres.
"""


def public(name: str) -> Any:
    owner, _, last = name.rpartition(".")
    return getattr(getattr(locinv, owner) if owner else locinv, last)


def page() -> str:
    parts = [HEAD]
    for title, names in SECTIONS.items():
        parts += [f"## {title}\n", *(text for name in names for text in _entry(name))]
    return "\n".join(parts)


def _entry(name: str) -> Iterator[str]:
    thing = public(name)
    yield f"### {name}\n"
    if is_dataclass(thing):
        yield f"Fields: {', '.join(f'`{field.name}`' for field in fields(thing))}.\n"
    elif inspect.isfunction(thing):
        yield f"`{name}{_arguments(thing)}`\n"
    yield f"{_markdown(inspect.getdoc(thing) or '')}\n"
    for member in MEMBERS.get(name, ()):
        method = getattr(thing, member)
        call = "" if isinstance(method, property | cached_property) else _arguments(method)
        yield f"**`.{member}{call}`**: {_markdown(inspect.getdoc(method) or '')}\n"


def _arguments(function: Any) -> str:
    """Without annotations. A default that is a function does nothing, and is shown as None."""
    shown = [
        p.replace(annotation=p.empty, default=None if inspect.isfunction(p.default) else p.default)
        for p in inspect.signature(function).parameters.values()
        if p.name != "self"
    ]
    return str(inspect.Signature(shown))


def _markdown(docstring: str) -> str:
    return "\n\n".join(map(_paragraph, docstring.split("\n\n")))


def _paragraph(text: str) -> str:
    if text.startswith(">>>"):
        return f"```pycon\n{text}\n```"
    if listed := re.match(r"(Args|Attributes):\n", text):
        items = re.sub(r"(?m)^    (\S[^:]*):", r"- `\1`:", text[listed.end() :])
        return re.sub(r"(?m)^ +", "  ", items)
    return text


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
