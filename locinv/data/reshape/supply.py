"""Which table says how the DCs are supplied: their own, the suppliers or the inbound lanes."""

import numpy as np

from locinv.data.detect.identifiers import Names
from locinv.data.detect.table import Table
from locinv.data.reshape.network import Network

TERMS = ("inbound_cost", "shipment_cost", "lead_time_days")


def settle_terms(network: Network) -> list[tuple[Table, str]]:
    """List those that another table replaces as unused. Returns the ones that are needed."""
    dcs, suppliers, inbound = network.dcs, network.suppliers, network.inbound
    if dcs is None:
        return []
    if inbound is not None:
        for name in TERMS:
            if name not in inbound and name in dcs and "dc" in inbound and "dc" in dcs and len(dcs):
                inbound[name] = dcs[name][Names("", dcs.texts("dc"), "").find(inbound["dc"])]
            else:
                _replace(dcs, name, inbound)
        if suppliers is not None and "lead_time_days" in suppliers:
            _replace(suppliers, "lead_time_days", inbound)
        return [(inbound, name) for name in TERMS]
    if suppliers is not None:
        _replace(dcs, "inbound_cost", suppliers)
        _replace(dcs, "lead_time_days", suppliers)
        return [(dcs, "shipment_cost"), (suppliers, "lead_time_days")]
    return [(dcs, name) for name in TERMS]


def _replace(table: Table, name: str, by: Table) -> None:
    """The figures stay in the data, for the day that the other table is removed."""
    if name in table.cells:
        table.cells[name].match.leave_out(name, f"{by.label} replaces it")
    elif name not in table:
        table[name] = np.zeros(len(table))
