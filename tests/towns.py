"""Five customers and three sites with no costs at all, so that every cost is a starter value."""

import tempfile
from functools import cache
from pathlib import Path

import locinv

FILES = {
    "customers.csv": """customer,demand,demand_std,lat,lon,current_dc
Boston,9000,900,42.36,-71.06,Denver
Miami,4000,400,25.76,-80.19,Denver
Omaha,1500,150,41.26,-95.93,Denver
Phoenix,5000,500,33.45,-112.07,Denver
Seattle,6000,600,47.61,-122.33,Denver
""",
    "dcs.csv": """dc,lat,lon
Denver,39.74,-104.99
Newark,40.74,-74.17
Reno,39.53,-119.81
""",
}


@cache
def towns():
    with tempfile.TemporaryDirectory() as folder:
        for name, text in FILES.items():
            Path(folder, name).write_text(text)
        return locinv.read(folder, assume=True)
