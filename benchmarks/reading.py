"""Time the reader on a million lanes, five million order lines, and data beyond the limits.

    python -m benchmarks.reading [--linear] [--only WORD]

Each case runs in a fresh process, and its time includes importing locinv. --linear adds other
sizes. Peak memory needs Linux or macOS.
"""

import argparse
import contextlib
import json
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

DCS, MILLION = 500, 1_000_000


def write_places(folder: Path, customers: int) -> None:
    rows = "".join(f"Customer {k},{100 + k % 900},30,2\n" for k in range(customers))
    (folder / "customers.csv").write_text(f"customer,demand,demand_std,promised_days\n{rows}")
    header = "dc,holding_cost,order_cost,shipment_cost,inbound_cost,lead_time_days"
    rows = "".join(f"DC {j},2,50,100,1,7,90000,4000\n" for j in range(DCS))
    (folder / "dcs.csv").write_text(f"{header},capacity,fixed_cost\n{rows}")


def figures(j: int, customers: int) -> Iterator[tuple[int, float, float]]:
    for k in range(customers):
        yield k, (j * 7919 + k * 104729) % 99_991 / 100, (j + k) % 70 / 10


def long_table(folder: Path, lanes: int, *, european: bool = False) -> None:
    write_places(folder, customers := lanes // DCS)
    row, encoding = "DC {},Customer {},{},{}\n", "utf-8"
    spelling = str.maketrans(",.", ";," if european else ",.")
    if european:
        row, encoding = "DC {},Customer {},{} €,{}\r\n", "utf-16"
    with (folder / "lanes.csv").open("w", encoding=encoding, newline="") as file:
        file.write("dc,customer,unit_cost,transit_days\n".translate(spelling))
        for j in range(DCS):
            rows = "".join(row.format(j, *lane) for lane in figures(j, customers))
            file.write(rows.translate(spelling))


def matrix(folder: Path, lanes: int) -> None:
    write_places(folder, customers := lanes // DCS)
    with (folder / "distances_km.csv").open("w") as file:
        print("", *(f"Customer {k}" for k in range(customers)), sep=",", file=file)
        for j in range(DCS):
            file.write(f"DC {j},{','.join(str(km) for _, km, _ in figures(j, customers))}\n")


def workbook(folder: Path, lanes: int) -> None:
    import xlsxwriter

    write_places(folder, customers := lanes // DCS)
    with xlsxwriter.Workbook(folder / "distances_km.xlsx", {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 1, [f"Customer {k}" for k in range(customers)])
        for j in range(DCS):
            sheet.write_row(j + 1, 0, [f"DC {j}", *(km for _, km, _ in figures(j, customers))])


def customer_workbook(folder: Path) -> None:
    import xlsxwriter

    write_places(folder, 0)
    (folder / "customers.csv").unlink()
    with xlsxwriter.Workbook(folder / "customers.xlsx", {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["customer", "demand", "demand_std"])
        for k in range(MILLION):
            sheet.write_row(k + 1, 0, [f"Customer {k}", 100 + k % 900, 30])


def order_lines(folder: Path, lines: int, *, parquet: bool = False) -> None:
    """Two years of orders of about four lines, to 15,000 US postal codes, for 2,000 products."""
    import numpy as np
    import pandas as pd

    rng = np.random.default_rng(1)
    order = np.sort(rng.integers(0, lines // 4, lines))
    day = np.datetime64("2024-01-01") + order * 730 // (lines // 4)
    customer = (15_000 * rng.random(lines // 4) ** 2).astype(int)[order]
    codes = np.array(us_postal_codes(15_000))
    table = pd.DataFrame(
        {
            "Order No": order + 1_000_000,
            "Order date": day,
            "Customer": pd.Categorical.from_codes(customer, pd.Index(np.char.add("C", codes))),
            "ZIP": pd.Categorical.from_codes(customer, pd.Index(codes)),
            "Country": "US",
            "SKU": (2000 * rng.random(lines) ** 3).astype(int),
            "Qty": rng.geometric(0.1, lines),
            "Line value": rng.lognormal(4, 1, lines).round(2),
            "Remark": "Standard delivery",
        }
    )
    if parquet:
        table.to_parquet(folder / "export.parquet")
    else:
        table.to_csv(folder / "export.csv", index=False)


def us_postal_codes(count: int) -> list[str]:
    from locinv.places import locate

    tried = [f"{code:05}" for code in range(1000, 99_999, 2)]
    found = locate(postal_code=tried, default_country="US")
    return [code for code, sure in zip(tried, found.sure, strict=True) if sure][:count]


def stray_cell(folder: Path) -> None:
    import xlsxwriter

    write_places(folder, 0)
    (folder / "customers.csv").unlink()
    (folder / "lanes.csv").write_text("dc,customer,unit_cost\nDC 0,A,1\n")
    with xlsxwriter.Workbook(folder / "customers.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["customer", "demand", "demand_std"])
        sheet.write_row(1, 0, ["A", 100, 30])
        sheet.write(1_000_000, 50, "x")


def bomb(folder: Path) -> None:
    with zipfile.ZipFile(folder / "data.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("lanes.csv", b"a,b,1\n" * 50 * MILLION)


def cases(linear: bool) -> Iterator[tuple[str, Callable[[Path], None]]]:
    yield "1 million lanes, a row each", partial(long_table, lanes=MILLION)
    european = partial(long_table, lanes=MILLION, european=True)
    yield "The same in UTF-16, with semicolons, decimal commas and €", european
    yield "1 million lanes, a matrix", partial(matrix, lanes=MILLION)
    yield "The same in a workbook", partial(workbook, lanes=MILLION)
    for millions in (2, 5) if linear else ():
        write = partial(long_table, lanes=millions * MILLION)
        yield f"{millions} million lanes, a row each", write
    for size in (1, 2.5, 5) if linear else (5,):
        lines = int(size * MILLION)
        yield f"{size} million order lines, CSV", partial(order_lines, lines=lines)
    yield "5 million order lines, Parquet", partial(order_lines, lines=5 * MILLION, parquet=True)
    yield "A workbook with a stray cell in row 1,000,001", stray_cell
    beyond = 5 * MILLION + DCS
    yield f"{beyond:,} lanes, a row each", partial(long_table, lanes=beyond)
    yield "6 million lanes, a matrix", partial(matrix, lanes=6 * MILLION)
    yield "1 million customers", partial(write_places, customers=MILLION)
    yield "The same in a workbook", customer_workbook
    yield "A small zip of 300 MB", bomb


def measure(folder: str) -> None:
    started = time.perf_counter()
    import locinv

    try:
        instance = locinv.read(folder, assume=True)
        outcome = f"{len(instance.customers):,} customers, {instance.lane_count:,} lanes"
    except locinv.InputError as error:
        outcome = "refused" if "limit" in str(error) else f"FAILED: {error}"
    seconds = time.perf_counter() - started
    print(json.dumps([outcome, seconds, time.process_time(), peak_bytes()]))


def peak_bytes() -> int:
    with contextlib.suppress(OSError):  # on Linux, ru_maxrss includes the parent's peak
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--linear", action="store_true")
    parser.add_argument("--only", default="", metavar="WORD", help="the cases that have this word")
    parser.add_argument("--measure", help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.measure:
        measure(args.measure)
        return
    print("| Data | Outcome | Seconds | CPU seconds | Peak MB |")
    print("|---|---|--:|--:|--:|")
    for name, write in (case for case in cases(args.linear) if args.only in case[0]):
        with tempfile.TemporaryDirectory() as folder:
            write(Path(folder))
            command = [sys.executable, "-W", "ignore", __file__, "--measure", folder]
            outcome, seconds, cpu, peak = json.loads(subprocess.check_output(command))
        row = [name, outcome, f"{seconds:.1f}", f"{cpu:.1f}", f"{peak / 1e6:,.0f}"]
        print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
