"""The outcome of a sweep, a stress test or a decision as JSON values, and back.

Designs are stored and their costs are not: `price` gives them again, on the data that was used.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from locinv.analysis.decide import Alternatives, Decision, PathFromToday, Regrets
from locinv.analysis.point import Point
from locinv.analysis.sensitivity import Plan, SweepRun
from locinv.analysis.stress import DcLoss, DcLosses, JointValue, Simulation, StressTest
from locinv.analysis.stress.dc_loss import priced_after
from locinv.analysis.stress.joint_value import ignoring_stock_and_delay
from locinv.model import Instance, Result, Scenario
from locinv.model.stored import NewerFormatError, from_plain, require_known, stored_fields, to_plain
from locinv.workspace.records import scenario_from_stored


class Tested(NamedTuple):
    """A stress test, with the scenario whose design it tested."""

    scenario: Scenario
    test: StressTest


Outcome = SweepRun | Tested | Decision
Plain = dict[str, Any]

# A study keeps its latest outcome of each kind. These names are stored, so they never change.
SWEEP_KINDS = ("tornado", "one-parameter sweep", "two-parameter sweep")  # by the number of axes
TEST_KINDS: dict[type[Any], str] = {
    Simulation: "simulation",
    DcLosses: "loss of each DC",
    JointValue: "value of the joint model",
}
DECISION_KINDS: dict[type[Any], str] = {
    Alternatives: "list of alternatives",
    Regrets: "table of regrets",
    PathFromToday: "path from today",
}


def kind_of(outcome: Outcome) -> str:
    if isinstance(outcome, SweepRun):
        return SWEEP_KINDS[len(outcome.plan.axes)]
    if isinstance(outcome, Tested):
        return TEST_KINDS[type(outcome.test)]
    return DECISION_KINDS[type(outcome)]


def outcome_to_plain(outcome: Outcome) -> Plain:
    if isinstance(outcome, SweepRun):
        plan = _without(outcome.plan, "instance")
        return {"plan": _plain(plan), "points": _plain(outcome.points)}
    if isinstance(outcome, Tested):
        return {"scenario": _plain(outcome.scenario), "test": _plain(_without(outcome.test))}
    plain: Plain = _plain(_without(outcome, "units"))
    return plain


def outcome_from_plain(kind: str, plain: Plain, data: Instance) -> Outcome:
    """What does not fit the data raises one of `DAMAGE`."""
    readers: dict[str, Callable[[Plain, Instance], Outcome]] = {
        **dict.fromkeys(SWEEP_KINDS, _sweep),
        **{name: partial(_tested, of) for of, name in TEST_KINDS.items()},
        **{name: partial(_decision, of) for of, name in DECISION_KINDS.items()},
    }
    if kind not in readers:
        raise NewerFormatError(f"an outcome of the unknown kind {kind!r}")
    outcome = readers[kind](plain, data)
    if kind_of(outcome) != kind:
        raise ValueError(f"not a {kind}")
    return outcome


def _without(record: object, *names: str) -> Plain:
    return {name: value for name, value in stored_fields(record).items() if name not in names}


def _plain(value: Any) -> Any:
    if isinstance(value, Scenario):
        return value.to_dict()
    if isinstance(value, Point):
        return _plain(_without(value, "pricing", "service"))
    if isinstance(value, Result):
        return to_plain(_without(value, "instance"))
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if type(value) in (list, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, DcLoss):
        return to_plain(_without(value, "pricing"))
    return to_plain(value)


def _point(plain: Plain | None, data: Instance) -> Point | None:
    if plain is None:
        return None
    unpriced = {
        "scenario": scenario_from_stored(plain["scenario"]),
        "pricing": None,
        "service": None,
    }
    point: Point = from_plain(Point, plain | unpriced)
    if point.design is None:
        return point
    checked = point.result(data)  # it refuses a design that breaks a rule, or a false bound
    return replace(Point.of(point.scenario, checked), parameters=point.parameters)


def _sweep(plain: Plain, data: Instance) -> SweepRun:
    require_known(plain, SweepRun._fields, "sweep")
    given = {"instance": data, "scenario": scenario_from_stored(plain["plan"]["scenario"])}
    points = [_point(point, data) for point in plain["points"]]
    sweep: SweepRun = from_plain(
        SweepRun, {"plan": from_plain(Plan, plain["plan"] | given), "points": points}
    )
    return sweep


def _decision(kind: type[Any], plain: Plain, data: Instance) -> Decision:
    read: Plain = {
        "points": [_point(p, data) for p in plain["points"]],
        "units": data.settings.units,
    }
    if "scenario" in plain:
        read["scenario"] = scenario_from_stored(plain["scenario"])
    if "today" in plain:
        read["today"] = _point(plain["today"], data)
    for name in plain.keys() & {"compared", "scenarios"}:
        read[name] = [scenario_from_stored(scenario) for scenario in plain[name]]
    decision: Decision = from_plain(kind, plain | read)
    return decision


def _tested(kind: type[Any], plain: Plain, data: Instance) -> Tested:
    require_known(plain, Tested._fields, "stress test")
    scenario, test = scenario_from_stored(plain["scenario"]), dict(plain["test"])
    applied = scenario.apply(data)
    test["result"] = result = from_plain(Result, test["result"] | {"instance": applied})
    if kind is JointValue:
        test["plain"] = test["plain"] | {"instance": applied}
        test["plain_search"] = test["plain_search"] | {
            "instance": ignoring_stock_and_delay(applied)
        }
    elif kind is DcLosses:
        test["ranked"] = [
            loss | {"pricing": priced_after(applied, result.design, loss["moved"])}
            for loss in test["ranked"]
        ]
    else:
        test["dcs"] = {
            name: dc | {"history": {k: np.array(v, dtype=float) for k, v in dc["history"].items()}}
            for name, dc in test["dcs"].items()
        }
    return Tested(scenario, from_plain(kind, test))
