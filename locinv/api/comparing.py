"""Solving several scenarios and setting them side by side."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import Any

import pandas as pd

from locinv.analysis.best import improved
from locinv.analysis.changes import name_of, named_by_changes
from locinv.analysis.comparison import Case, cost_change, site_choices
from locinv.analysis.narrative import verdict
from locinv.analysis.service import service_of
from locinv.model import InputError, Instance, Result, Scenario
from locinv.model.units import Units
from locinv.report.scoreboard import scoreboard
from locinv.report.tables import dc_table
from locinv.solvers import solve


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Solved scenarios, from `compare`. Every difference is measured from the first, the baseline.

    `scenarios` and `results` are by name. A scenario that has no design is in the summary with the
    cause, and in no chart.

    >>> import locinv
    >>> closed = locinv.Scenario("No South", force_closed=["South"])
    >>> comparison = locinv.compare(locinv.sample("tiny"), [closed])
    >>> comparison.results["No South"].status
    'optimal'
    """

    scenarios: Mapping[str, Scenario]
    results: Mapping[str, Result]

    @cached_property
    def cases(self) -> list[Case]:
        return [
            Case.solved(self.scenarios[name], result)
            for name, result in self.results.items()
            if result.design is not None
        ]

    @property
    def unsolved(self) -> list[str]:
        """Each scenario that has no design, with the cause."""
        return [f"{n}: {r.summary()}" for n, r in self.results.items() if r.design is None]

    def summary(self) -> str:
        """A line for each scenario, which says whether its difference is proven."""
        baseline, cases = self.cases[0], {case.name: case for case in self.cases[1:]}
        lines = {name: f"{name}: {result.summary()}" for name, result in self.results.items()}
        lines |= {name: f"{lines[name]} {verdict(baseline, case)}" for name, case in cases.items()}
        return "\n".join(lines.values())

    def tables(self) -> dict[str, pd.DataFrame]:
        """`summary` has a row for each scenario, in money a year: `change` is from the baseline,
        and lies between `change_at_least` and `change_at_most` however well both are solved.
        `sites` has each DC's level and `assignments` each customer's DC, in a column for each
        scenario. `open_dcs` has every scenario's DCs, as in `Result.tables`."""
        cases = {case.name: case for case in self.cases}
        rows = [self._row(name, cases.get(name)) for name in self.results]
        sites = site_choices([case.design for case in self.cases]).set_axis(list(cases), axis=1)
        served = pd.DataFrame({name: dict(case.design.assignment) for name, case in cases.items()})
        dcs = pd.concat({name: dc_table(c.instance, c.pricing) for name, c in cases.items()})
        return {
            "summary": pd.DataFrame(rows).set_index("scenario"),
            "sites": sites.rename_axis("dc"),
            "assignments": served.rename_axis("customer"),
            "open_dcs": dcs.droplevel(1).reset_index(names="scenario"),
        }

    def _row(self, name: str, case: Case | None) -> dict[str, Any]:
        result = self.results[name]
        row = {"scenario": name, "status": result.status}
        if case is None:
            return row | {"cause": result.summary()}
        change = cost_change(self.cases[0], case) if case is not self.cases[0] else (0.0, 0.0, 0.0)
        service = service_of(case.instance, case.pricing)
        return {
            **row,
            "total_cost": case.cost,
            "gap": result.gap,
            **dict(zip(("change", "change_at_least", "change_at_most"), change, strict=True)),
            "open_dcs": len(case.design.levels),
            "on_time_share": service.on_time_share,
            "transit_days": service.transit_days,
            **{f"{category}_cost": cost for category, cost in case.pricing.costs._asdict().items()},
        }

    def __repr__(self) -> str:
        return f"<Comparison\n{self.summary()}>"

    def _repr_html_(self) -> str:
        return scoreboard(self.cases) + "".join(f"<p>{escape(text)}</p>" for text in self.unsolved)


def compare(instance: Instance, scenarios: Iterable[Scenario], **solver_options: Any) -> Comparison:
    """Solve the unchanged data, the baseline, and then each scenario. Options go to `solve`.

    Each scenario keeps the cheapest of all the designs found, so that no difference is only one
    search's luck.

    >>> import locinv
    >>> closed = locinv.Scenario("No South", force_closed=["South"])
    >>> table = locinv.compare(locinv.sample("tiny"), [closed]).tables()["summary"]
    >>> table["change"].round().to_dict()
    {'Baseline': 0.0, 'No South': 95.0}
    """
    named = _by_name(scenarios, instance.settings.units)
    applied = {name: scenario.apply(instance) for name, scenario in named.items()}
    results, start = dict[str, Result](), solver_options.pop("start", None)
    for name, changed in applied.items():
        results[name] = solve(changed, start=start, **solver_options)
        start = next(iter(results.values())).design
        if start is None:
            raise InputError(f"There is no baseline to compare with. {results[name].summary()}")
    designs = [result.design for result in results.values()]
    return Comparison(named, {name: improved(result, designs) for name, result in results.items()})


def _by_name(scenarios: Iterable[Scenario], units: Units) -> dict[str, Scenario]:
    given = list(scenarios)
    for odd in (each for each in given if not isinstance(each, Scenario)):
        raise InputError(f"Each of the scenarios must be a Scenario, not {odd!r}.")
    baseline = next((each for each in given if each == Scenario()), Scenario())
    named = {name_of(baseline): baseline}
    for scenario in (named_by_changes(each, units) for each in given if each is not baseline):
        if (name := scenario.name) in named:
            raise InputError(f"Two scenarios are called {name}. Give each its own name.")
        named[name] = scenario
    return named
