"""What the paper's methods are not made for."""

from locinv.model import InputError, Instance
from locinv.model.side_constraints import side_constraints
from locinv.model.wording import listed


def refuse_side_constraints(instance: Instance, method: str) -> None:
    """Their moves know nothing of a rule that spans DCs."""
    if names := list(dict.fromkeys(side.field for side in side_constraints(instance))):
        raise InputError(
            f"The paper's method {method} cannot keep {listed(names)}. Use the default heuristic "
            "or the exact method."
        )
