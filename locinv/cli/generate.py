"""`locinv generate`: make an instance from sizes and a seed."""

import argparse
from pathlib import Path

from locinv.cli.console import OK
from locinv.cli.interrupts import interruptible
from locinv.cli.options import Commands
from locinv.data.columns import STANDARD_TABLES
from locinv.data.generate import STYLES, generate
from locinv.model import InputError


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "generate",
        help="make an instance from sizes and a seed",
        description=" ".join(f"{style}: {text}" for style, text in STYLES.items()),
    )
    parser.add_argument("path", type=Path, metavar="DIR", help="a folder, a .zip or an .xlsx")
    parser.add_argument("--customers", type=int, required=True, metavar="K")
    parser.add_argument("--dcs", type=int, required=True, metavar="J")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    parser.add_argument("--style", choices=STYLES, default="paper", help="default: paper")
    parser.add_argument("--force", action="store_true", help="replace the tables that are there")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from locinv.data.export.writing import write

    instance = generate(args.customers, args.dcs, args.seed, args.style)
    for path in (args.path, *(args.path / f"{table}.csv" for table in STANDARD_TABLES)):
        if path.is_file() and not args.force:
            raise InputError(f"{path} exists. Choose another place, or add --force to replace it.")
    with interruptible(work_to_keep=True):  # or Ctrl-C would leave half of the tables
        write(instance, args.path)
    print(f"Wrote {args.customers:,} customers and {args.dcs:,} DCs to {args.path}.")
    return OK
