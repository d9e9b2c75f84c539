"""The exports of other network design tools: which of their tables locinv's model can use."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from locinv.data.detect.layout import Layout
from locinv.data.detect.match import Match
from locinv.data.findings import Findings
from locinv.data.problems import Problem
from locinv.data.text import key


class Tool(NamedTuple):
    name: str
    roles: Mapping[str, str]  # by the key of a sheet's name
    signature: tuple[tuple[str, str], ...]  # sheets and headers, any two of which show the tool
    status: str  # the header that says whether a site is open
    excluded: Mapping[str, str]  # a header → a pattern of the rows that are not in the model


COSMIC_FROG = Tool(
    "Cosmic Frog",
    {"customers": "customers", "facilities": "dcs", "customerdemand": "customers"},
    (
        ("facilities", "facilityname"),
        ("facilities", "fixedoperatingcost"),
        ("facilities", "throughputcapacity"),
        ("facilities", "facilitystatus"),
        ("customerdemand", "customername"),
    ),
    "facilitystatus",
    {"status": "(?i)exclude"},
)
ANYLOGISTIX = Tool(
    "anyLogistix",
    {"customers": "customers", "dcsandfactories": "dcs", "locations": "locations",
     "demand": "customers"},
    (("dcsandfactories", "inclusiontype"), ("customers", "inclusiontype"),
     ("demand", "demandtype")),
    "inclusiontype",
    {"inclusiontype": "(?i)exclude", "type": "(?i)factory"},
)  # fmt: skip


def exporting_tool(layouts: Sequence[Layout]) -> Tool | None:
    present = {(key(x.sheet.name), key(header)) for x in layouts for header in x.headers[:200]}
    tools = (COSMIC_FROG, ANYLOGISTIX)
    return next((tool for tool in tools if len(present.intersection(tool.signature)) > 1), None)


def role_in(tool: Tool, layout: Layout) -> str | None:
    """None for a file that the user has put beside the export under one of our names."""
    name = key(layout.sheet.name)
    if name in tool.roles:
        return tool.roles[name] if layout.has_rows else "ignore"
    return None if name in ("levels", "lanes", "settings", "inbound", "rates") else "ignore"


def adjust(tool: Tool, match: Match) -> None:
    positions = {key(header): j for j, header in enumerate(match.layout.headers)}
    if match.table == "dcs" and "status" not in match.chosen:
        match.columns.pop("status", None)
        if tool.status in positions:
            match.columns["status"] = positions[tool.status]
    match.excluded = {positions[h]: rows for h, rows in tool.excluded.items() if h in positions}
    match.blank_costs_are_zero = True
    if "demandtype" in positions and "demand" not in match.columns:
        match.left_out[positions["demandtype"]] = f"it is a formula of {tool.name}"


def report_unused(tool: Tool, roles: Mapping[Layout, str], findings: Findings) -> None:
    unused = [x for x, role in roles.items() if role == "ignore" and x.has_rows]
    if names := [layout.sheet.name for layout in unused if not layout.sheet.hidden]:
        findings.warnings.append(
            Problem(
                f"This is an export of {tool.name}. Its customers and sites are read. "
                f"These tables hold data that is not used: {', '.join(names)}.",
                "Give the costs among them as values, if the model has a place for them.",
            )
        )
