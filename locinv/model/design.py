"""An answer to the model's questions."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Design:
    """Which DCs open at which level, and who serves whom.

    It speaks in identifiers, so it keeps its meaning under another scenario or edited data.

    Attributes:
        assignment: Each customer's DC (Y).
        levels: Each open DC's capacity level (U). A DC that is not named is closed.
        suppliers: Each open DC's supplier, where the data has suppliers. A DC that is not named
            buys where that costs least.

    >>> import locinv
    >>> design = locinv.solve(locinv.sample("tiny")).design
    >>> design.levels, design.assignment["Ash"]
    ({'North': 'small', 'South': 'small'}, 'North')
    """

    assignment: Mapping[str, str]
    levels: Mapping[str, str]
    suppliers: Mapping[str, str] = field(default_factory=dict)
