"""`locinv convert`: write the data as it was understood."""

import argparse
from pathlib import Path

from locinv.cli import options
from locinv.cli.console import OK
from locinv.cli.interrupts import interruptible
from locinv.data.columns import STANDARD_TABLES
from locinv.model import InputError
from locinv.model.wording import counted


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "convert",
        help="write the data as it was understood, as clean tables",
        description="Read the data as solve would, and write it as the standard tables.",
    )
    options.add_data(parser)
    parser.add_argument("target", type=Path, metavar="OUT", help="a folder, a .zip or an .xlsx")
    parser.add_argument("--force", action="store_true", help="replace the tables that are there")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from locinv.data.export.writing import write

    source, target = args.path.resolve(), args.target.resolve()
    tables = [target, *(target / f"{table}.csv" for table in STANDARD_TABLES)]
    if source in tables or (source == target.parent and target.is_file()):
        raise InputError(f"{args.target} holds the data that is read. Choose another place.")
    for path in (path for path in tables if path.is_file() and not args.force):
        raise InputError(f"{path} exists. Choose another place, or add --force to replace it.")
    instance = options.load(args)
    with interruptible(work_to_keep=True):  # or Ctrl-C would leave half of the tables
        write(instance, args.target)
    customers, dcs = counted(len(instance.customers), "customer"), counted(len(instance.dcs), "DC")
    print(f"Wrote {customers} and {dcs} to {args.target}.")
    return OK
