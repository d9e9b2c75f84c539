"""An answer to the model's questions."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Design:
    """Which DCs open at which level, and who serves whom.

    It speaks in identifiers, so it keeps its meaning under another scenario or edited data.
    """

    assignment: Mapping[str, str]  # customer → DC
    levels: Mapping[str, str]  # open DC → level
    # Open DC → supplier, where the data has suppliers. One left out buys where it costs least.
    suppliers: Mapping[str, str] = field(default_factory=dict)
