"""`--write-model`: the outer approximation as a file for another solver."""

import argparse
from pathlib import Path

from locinv.model import Instance, Result
from locinv.solvers.export import check_model_file, model_file


def add_flag(group: argparse._ArgumentGroup) -> None:
    group.add_argument(
        "--write-model",
        type=Path,
        metavar="FILE",
        help="also save the linear model as .lp or .mps, exact at the design found",
    )


def check(path: Path | None, instance: Instance) -> None:
    if path is not None:
        check_model_file(instance, _form(path))


def write(path: Path | None, result: Result) -> None:
    if path is not None:
        from locinv.data.export.writing import save

        save(path, model_file(result.instance, _form(path), result.design))


def _form(path: Path) -> str:
    return path.suffix.lower().removeprefix(".")
