"""Measure how fast and how well places are found, sites proposed and customers grouped.

python -m benchmarks.places                    generated queries, each kind in a new process
python -m benchmarks.places FILE [REFERENCE]   a CSV file, or each sheet of a workbook

Rows are compared with the latitude and longitude in the same row of REFERENCE, or of FILE itself.
"""

import argparse
import multiprocessing
import time
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from locinv import places
from locinv.model.arrays import Floats
from locinv.model.routes import distance_km
from locinv.places import gazetteer
from locinv.places.areas import full_name
from locinv.places.spelling import name_key

ROWS, CLOSE_KM = 100_000, 25
HEADERS = {
    "city": ["city", "town", "name"],
    "region": ["state", "province", "region"],
    "postal_code": ["postalcode", "zipcode", "zip", "postcode"],
    "country": ["country"],
}
Columns = dict[str, list[str]]


def timed_locate(columns: Columns) -> tuple[float, places.Located]:
    started = time.process_time()
    found = places.locate(*map(columns.get, HEADERS))
    return time.process_time() - started, found


def report(label: str, columns: Columns, truth: Floats | None) -> tuple[places.Located, Floats]:
    with multiprocessing.get_context("spawn").Pool(1) as cold:
        seconds, found = cold.apply(timed_locate, (columns,))
    km, accuracy = np.zeros(len(found.name)), "| |"
    if truth is not None:
        km = distance_km(found.location, truth, "geographic")
        accuracy = f"{np.mean(km <= CLOSE_KM):.1%} | {np.mean(found.sure & (km > CLOSE_KM)):.2%} |"
    shares = f"{found.matched.mean():.1%} | {found.sure.mean():.1%}"
    print(f"| {label} | {len(km):,} | {seconds:.1f} | {shares} | {accuracy}", flush=True)
    return found, km


def generated() -> None:
    """The queries are the gazetteer's own entries, so they test the matching and not the data."""
    random = np.random.default_rng(0)
    towns = [t for country in places.countries() for t in gazetteer.towns(country) if t.population]
    towns = [towns[row] for row in random.permutation(len(towns))[:ROWS]]
    truth = np.array([(town.lon, town.lat) for town in towns])
    names, countries = [town.name for town in towns], [town.country for town in towns]
    regions = [full_name(t).split(", ")[-2] if t.region >= 0 else "" for t in towns]
    report(
        "Town, region and country", {"city": names, "region": regions, "country": countries}, truth
    )
    report("Town and country", {"city": names, "country": countries}, truth)
    report("Town alone, worldwide", {"city": names}, truth)
    cuts = random.integers(0, [len(name) for name in names])
    misspelt = [name[:cut] + name[cut + 1 :] for name, cut in zip(names, cuts, strict=True)]
    report("Town short of a letter, and country", {"city": misspelt, "country": countries}, truth)

    tables = [gazetteer.codes(country) for country in ("US", "DE", "FR", "IT", "ES", "MX")]
    coded = [pair for table in tables for pair in zip(table.keys, table, strict=True)][:ROWS]
    truth = np.array([(place.lon, place.lat) for _, place in coded])
    columns = {
        "postal_code": [code.lstrip("0") for code, _ in coded],
        "country": [place.country for _, place in coded],
    }
    report("Code without leading zeros, and country", columns, truth)
    columns["city"] = [place.name for _, place in coded]
    report("The same with its town", columns, truth)
    del columns["country"]
    report("Code and town, six countries unnamed", columns, truth)

    american = gazetteer.codes("US").locations
    customers = american[random.integers(0, len(american), 500_000)]
    customers += random.normal(0, 0.03, customers.shape)
    demand = random.lognormal(size=len(customers))
    jobs: dict[str, Callable[[], object]] = {
        "200 sites for 50,000 customers": partial(
            places.propose_sites, customers[:50_000], demand[:50_000], 200, "geographic"
        ),
        "2,000 groups of 500,000 places": partial(
            places.group_by_nearness, customers, demand, 2000, "geographic"
        ),
    }
    for label, job in jobs.items():
        started = time.process_time()
        job()
        print(f"\n{label}: {time.process_time() - started:.1f} CPU seconds")


def sheets(path: Path) -> dict[str, pd.DataFrame]:
    if path.suffix == ".csv":
        found = {path.stem: pd.read_csv(path, dtype=str, encoding_errors="replace")}
    else:
        found = pd.read_excel(path, sheet_name=None, dtype=str, engine="calamine")
    return {name: frame.rename(columns=lambda c: name_key(str(c))) for name, frame in found.items()}


def from_file(path: Path, reference: Path) -> None:
    references, notes = sheets(reference), []
    for name, frame in sheets(path).items():
        columns = {
            role: frame[header].fillna("").tolist()
            for role, headers in HEADERS.items()
            if (header := next((each for each in headers if each in frame), None))
        }
        if frame.empty or not columns.keys() & {"city", "postal_code"}:
            continue
        given, truth = references.get(name, frame), None
        if "latitude" in given and "longitude" in given:
            truth = given[["longitude", "latitude"]].to_numpy(dtype=float)
        found, km = report(name, columns, truth)
        notes.append(f"\n{name}: {dict(Counter(found.method))}")
        notes += [
            f"  {found.name[row]}: {km[row]:,.0f} km off"
            for row in np.flatnonzero(km > CLOSE_KM)[:10]
        ]
    print("\n".join(notes))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", type=Path)
    parser.add_argument("reference", nargs="?", type=Path)
    arguments = parser.parse_args()
    print(f"| Places | Rows | CPU s | Matched | Sure | Within {CLOSE_KM} km | Sure but further |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    if arguments.file:
        from_file(arguments.file, arguments.reference or arguments.file)
    else:
        generated()


if __name__ == "__main__":
    main()
