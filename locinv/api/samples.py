"""The samples, by name."""

from locinv.data.samples import SAMPLES, read_sample
from locinv.model import InputError, Instance


def sample(name: str = "us_cities") -> Instance:
    """One of the networks that come with locinv. Their places are real and their costs invented.

    `tiny` can be worked by hand, `us_cities` is the dashboard's first, `us_redesign` has existing
    sites, suppliers, rates and products, `order_history` rests on starter values, `europe_storage`
    has the storage rule, and `paper_50x15` follows the paper's recipe.

    >>> sample("tiny")
    <Instance 'Tiny': 4 customers, 2 DCs>
    """
    if name not in SAMPLES:
        raise InputError(f"There is no sample {name!r}. Choose from: {', '.join(SAMPLES)}.")
    return read_sample(name)
