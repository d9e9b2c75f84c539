"""How the parameters that the paper leaves open follow from the instance.

`benchmarks/paper_tuning.py` chose these, with the same effort for each method.
"""

from typing import NamedTuple


class Defaults(NamedTuple):
    initial_share: float = 0.0  # T0 over the median rise in cost among the first neighbours
    freezing_share: float = 0.0  # FT over T0
    tenure: float = 0.0  # over √(number of customers)
    sample: float = 0.0  # neighbours for each customer, in a step of tabu search


COOLING_RATE = 0.95

# By method, and by whether the transfer move is on.
DEFAULTS = {
    ("sa-ts", False): Defaults(initial_share=0.21, freezing_share=0.0063, tenure=1.5),
    ("sa", False): Defaults(initial_share=0.13, freezing_share=0.16),
    ("ts", False): Defaults(tenure=0.28, sample=14),
    ("sa-ts", True): Defaults(initial_share=0.08, freezing_share=0.16, tenure=0.28),
    ("sa", True): Defaults(initial_share=0.1, freezing_share=0.23),
    ("ts", True): Defaults(tenure=0.15, sample=11),
}
