"""Time the reader on a million lanes, and on data beyond the limits.

    python -m benchmarks.reading [--linear]

Each case runs in a fresh process, and its time includes importing locinv. --linear adds two and
five million lanes. Peak memory needs Linux or macOS.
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
READ_TARGET, REFUSAL_TARGET = "5 s, 1 GB", "refused in 2 s"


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


def bomb(folder: Path) -> None:
    with zipfile.ZipFile(folder / "data.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("lanes.csv", b"a,b,1\n" * 50 * MILLION)


def cases(linear: bool) -> Iterator[tuple[str, str, Callable[[Path], None]]]:
    yield "1 million lanes, a row each", READ_TARGET, partial(long_table, lanes=MILLION)
    european = partial(long_table, lanes=MILLION, european=True)
    yield "The same in UTF-16, with semicolons, decimal commas and €", READ_TARGET, european
    yield "1 million lanes, a matrix", READ_TARGET, partial(matrix, lanes=MILLION)
    yield "The same in a workbook", READ_TARGET, partial(workbook, lanes=MILLION)
    for millions in (2, 5) if linear else ():
        write = partial(long_table, lanes=millions * MILLION)
        yield f"{millions} million lanes, a row each", "linear", write
    beyond = 5 * MILLION + DCS
    yield f"{beyond:,} lanes, a row each", REFUSAL_TARGET, partial(long_table, lanes=beyond)
    yield "6 million lanes, a matrix", REFUSAL_TARGET, partial(matrix, lanes=6 * MILLION)
    yield "1 million customers", REFUSAL_TARGET, partial(write_places, customers=MILLION)
    yield "The same in a workbook", REFUSAL_TARGET, customer_workbook
    yield "A small zip of 300 MB", REFUSAL_TARGET, bomb


def measure(folder: str) -> None:
    started = time.perf_counter()
    import locinv

    try:
        outcome = f"{len(locinv.read(folder).routes.dc):,} lanes"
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
    parser.add_argument("--measure", help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.measure:
        measure(args.measure)
        return
    print("| Data | Target | Outcome | Seconds | CPU seconds | Peak MB |")
    print("|---|---|---|--:|--:|--:|")
    for name, target, write in cases(args.linear):
        with tempfile.TemporaryDirectory() as folder:
            write(Path(folder))
            command = [sys.executable, "-W", "ignore", __file__, "--measure", folder]
            outcome, seconds, cpu, peak = json.loads(subprocess.check_output(command))
        row = [name, target, outcome, f"{seconds:.1f}", f"{cpu:.1f}", f"{peak / 1e6:,.0f}"]
        print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
