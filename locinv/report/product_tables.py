"""Stock by product, as a table."""

import numpy as np
import pandas as pd

from locinv.analysis.product_stock import ProductStock
from locinv.model import Instance


def product_table(instance: Instance, stock: ProductStock) -> pd.DataFrame:
    """A row for each open DC and product. Cycle stock is empty where nothing limits it."""
    dcs, products = (pd.array(ids, dtype="str") for ids in (instance.dcs.ids, stock.products))
    row, column = np.indices(stock.demand.shape).reshape(2, -1)
    return pd.DataFrame(
        {
            "dc": dcs.take(stock.dcs[row]),
            "product": products.take(column),
            "demand": stock.demand.ravel(),
            "cycle_stock": np.nan_to_num(stock.cycle_stock.ravel(), posinf=np.nan),
            "safety_stock": stock.safety_stock.ravel(),
            "holding_cost": stock.holding_cost.ravel(),
        }
    )
