"""What a solve returns, and what it reports on the way."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from locinv.model.costs import CATEGORIES, Costs
from locinv.model.design import Design
from locinv.model.instance import Instance
from locinv.model.pricing import Pricing, price
from locinv.model.rounds import BoundSource, Round
from locinv.model.wording import counted

if TYPE_CHECKING:
    import pandas as pd

OPTIMAL_GAP = 1e-4

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class Progress:
    """The best known at one moment of a solve."""

    seconds: float
    total_cost: float | None
    lower_bound: float | None
    round: int = 0  # of the exact method; 0 before its first
    design: Design | None = None  # given when it is new, and left out of `Result.history`
    rounds: tuple[Round, ...] = ()  # all so far; likewise given when one starts or ends
    bound_source: BoundSource | None = None  # also left out of `Result.history`


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A design with what is proven about it. Its costs all come from `price`.

    Attributes:
        instance: The network as solved, with any scenario applied.
        method: The name that `solve` was given.
        design: Which DCs open at which level, and who serves whom. None if none was found.
        total_cost: Yearly, in the data's currency: the paper's objective (1).
        costs: The same by category.
        pricing: Each DC's load and stock policy (Q, R), and each customer's cost to serve.
        lower_bound: Proven: no design costs less a year. `bound_source` says what proved it.
        gap: (total_cost − lower_bound) / total_cost.
        status: "optimal" for a gap of at most 0.01%, "feasible", "infeasible" with the proof in
            `infeasible_because`, or "unknown" if a search merely found nothing.
        seconds: How long the solve took. `history` has the cost and bound along the way, and
            `rounds` each round of the outer approximation.
        notes: Anything else worth knowing about the run.

    >>> import locinv
    >>> result = locinv.solve(locinv.sample("tiny"))
    >>> result.status, round(result.total_cost) == round(sum(result.costs))
    ('optimal', True)
    >>> result.tables()["assignments"]["customer"].size
    4
    """

    instance: Instance
    method: str
    design: Design | None
    lower_bound: float | None = None
    seconds: float = 0.0
    history: tuple[Progress, ...] = ()
    infeasible_because: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    bound_source: BoundSource | None = None
    rounds: tuple[Round, ...] = ()

    def __post_init__(self) -> None:
        if self.pricing is not None and self.pricing.violations:
            raise ValueError(f"The design is not feasible: {self.pricing.violations[0].message}")
        if self.gap is not None and self.gap < -1e-9:
            raise ValueError(f"The bound {self.lower_bound} exceeds the cost {self.total_cost}.")

    @cached_property
    def pricing(self) -> Pricing | None:
        return None if self.design is None else price(self.instance, self.design)

    @property
    def total_cost(self) -> float | None:
        return None if self.pricing is None else self.pricing.total_cost

    @property
    def costs(self) -> Costs | None:
        return None if self.pricing is None else self.pricing.costs

    @property
    def gap(self) -> float | None:
        """(cost − bound) / cost: the most that any other design could save, as a fraction."""
        if self.total_cost is None or self.lower_bound is None:
            return None
        return (self.total_cost - self.lower_bound) / self.total_cost if self.total_cost else 0.0

    @property
    def status(self) -> Status:
        if self.design is None:
            return "infeasible" if self.infeasible_because else "unknown"
        return "optimal" if self.gap is not None and self.gap <= OPTIMAL_GAP else "feasible"

    def summary(self) -> str:
        """The outcome in a sentence or two."""
        if self.status == "infeasible":
            return " ".join(["No feasible design exists.", *self.infeasible_because])
        if self.design is None:
            return "No design was found in the time allowed, though one may exist."
        dcs = counted(len(self.design.levels), "DC")
        cost = self.instance.settings.units.money(round(self.total_cost or 0.0))
        return f"{cost} a year with {dcs} open: {self.guarantee()}."

    def guarantee(self) -> str:
        """How far from optimal the design can be, in words. A proof is no better than the data, so
        they never stand alone beside starter values."""
        assumed = len(self.instance.starter_values)
        proviso = f", given {counted(assumed, 'assumed figure')}" if assumed else ""
        return self._proof() + proviso

    def _proof(self) -> str:
        if self.status == "optimal":
            return "proven optimal"
        if not self.lower_bound or self.total_cost is None:
            return "no bound yet on how far it is from the best possible"
        # Measured from the bound and rounded up, or the sentence would claim too much.
        excess = math.ceil((self.total_cost / self.lower_bound - 1) * 1e4) / 1e4
        return f"at most {excess:.2%} above the best possible"

    def to_dict(self) -> dict[str, Any]:
        """The JSON result of the command line. It never holds NaN or infinity."""
        return {
            "status": self.status,
            "total_cost": self.total_cost,
            "lower_bound": self.lower_bound,
            "gap": self.gap,
            "seconds": self.seconds,
            "costs": {name: getattr(self.costs, name, None) for name in CATEGORIES},
            "assignment": dict(self.design.assignment) if self.design else {},
            "dcs": self._open_dcs(),
            "method": self.method,
            "bound_source": None if self.lower_bound is None else self.bound_source,
            "rounds": [played.to_dict() for played in self.rounds],
            "infeasible_because": list(self.infeasible_because),
            "notes": list(self.notes),
            "currency": self.instance.settings.currency or None,
            "unit_name": self.instance.settings.unit_name,
            "starter_values": dict(self.instance.starter_values),
            "assumptions": list(self.instance.assumptions),
        }

    def tables(self) -> "dict[str, pd.DataFrame]":
        """`summary`, and with a design also `costs`, `open_dcs` and `assignments`. Existing DCs
        add `site_changes`, and products add `stock_by_product`."""
        from locinv.api.display import result_tables

        return result_tables(self)

    def _repr_html_(self) -> str:
        from locinv.api.display import result_html

        return result_html(self)

    def _open_dcs(self) -> dict[str, dict[str, Any]]:
        if self.pricing is None:
            return {}
        dcs, stock = self.pricing.dcs, self.pricing.dcs.policy
        quantity = [q if math.isfinite(q) else None for q in stock.order_quantity.tolist()]
        suppliers = self.instance.suppliers
        return {
            self.instance.dcs.ids[j]: {
                "level": self.instance.levels.name[dcs.level[j]],
                **({"supplier": suppliers.ids[dcs.option.supplier[j]]} if suppliers else {}),
                "demand": float(dcs.demand[j]),
                "order_quantity": quantity[j],
                "safety_stock": float(stock.safety_stock[j]),
                "reorder_point": float(stock.reorder_point[j]),
            }
            for j in dcs.open
        }

    def __repr__(self) -> str:
        return f"<Result {self.method}: {self.summary()}>"
