"""The text of an LP or MPS file."""

import tempfile
from pathlib import Path
from typing import Any

from pyomo.core.base.label import AlphaNumericTextLabeler

from locinv.model import OPTIMAL_GAP, Design, Instance
from locinv.solvers.cost_range import cost_floor
from locinv.solvers.exact.approximation import Approximation
from locinv.solvers.exact.formulation import Formulation
from locinv.solvers.exact.reduction import unreduced
from locinv.solvers.problem import problem_of
from locinv.solvers.solution import draft_of

SEGMENTS = 12  # for each square root, as no later round will add more
LEGEND = """\
The location-inventory model, written by locinv. The objective is the yearly cost.
Secants stand in for the square roots in the stock costs, so the optimum is a lower bound.
serves_K_J is 1 if DC J serves customer K. opens_J_L_N is 1 if DC J opens at level L.
K, J and L count the rows of the customers, dcs and levels tables from 1.
N tells apart the ways in which a DC can open."""


def model_text(instance: Instance, form: str, design: Design | None) -> str:
    problem = problem_of(instance)
    approximation = Approximation(problem, SEGMENTS)
    if design is not None:
        draft = draft_of(instance, problem, design)
        if (draft.dc_of >= 0).all() and (draft.option[draft.dc_of] >= 0).all():
            approximation.refine(draft, least_error=0.0)
    error = OPTIMAL_GAP * abs(cost_floor(problem)) / problem.shape[1]
    formulation = Formulation(unreduced(problem), approximation, 1.0, error)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"model.{form}"
        formulation.model.write(str(path), io_options={"labeler": _Names(formulation)})
        comment = "\\" if form == "lp" else "*"
        return "".join(f"{comment} {line}\n" for line in LEGEND.splitlines()) + path.read_text()


class _Names:
    """By row number, as the formats allow few of the characters that an identifier may have."""

    def __init__(self, formulation: Formulation) -> None:
        model, lanes = formulation.model, formulation.reduction.lanes
        level = formulation.problem.options["level_row"]
        self._others = AlphaNumericTextLabeler()
        self._names = {
            id(serves): f"serves_{lanes.customer[lane] + 1}_{lanes.dc[lane] + 1}"
            for lane, serves in model.serves.items()
        } | {
            id(opens): f"opens_{j + 1}_{level[j, n] + 1}_{n + 1}"
            for (j, n), opens in model.opens.items()
        }

    def __call__(self, part: Any) -> str:
        return self._names.get(id(part)) or self._others(part)
