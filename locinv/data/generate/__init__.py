"""Instances made from sizes and a seed."""

from dataclasses import replace

import numpy as np

from locinv.data.generate import geographic, paper, study
from locinv.data.limits import check_size
from locinv.model import InputError, Instance
from locinv.model.errors import require_count

__all__ = ["STYLES", "generate"]

_RECIPES = {
    "paper": (paper.paper, "The recipe of the paper's section 4. It has no coordinates."),
    "geographic": (geographic.geographic, "Real US towns, with invented but plausible costs."),
    "study": (study.study, "Real US towns with existing DCs, suppliers, rates and products."),
    "storage": (paper.storage, "The paper's recipe with volatile demand and scarce storage."),
    "pooling": (paper.pooling, "The paper's recipe with volatile demand and dear stock."),
}
STYLES = {style: description for style, (_, description) in _RECIPES.items()}


def generate(customers: int, dcs: int, seed: int = 0, style: str = "paper") -> Instance:
    """Draw an instance. The same arguments always give the same one.

    >>> generate(20, 5, seed=1)
    <Instance 'paper-20x5-1': 20 customers, 5 DCs>
    """
    require_count("The number of customers", customers, least=1)
    require_count("The number of DCs", dcs, least=1)
    require_count("The seed", seed, least=0)
    if style not in _RECIPES:
        raise InputError(f"There is no style {style!r}. Choose from: {', '.join(STYLES)}.")
    check_size(customers, dcs)
    recipe, _ = _RECIPES[style]
    instance = recipe(customers, dcs, np.random.default_rng(seed))
    return replace(instance, name=f"{style}-{customers}x{dcs}-{seed}")
