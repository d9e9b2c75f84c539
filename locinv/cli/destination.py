"""Checks on the files to write, made before the time to solve is spent."""

import argparse
import os
from collections.abc import Iterable
from pathlib import Path

from locinv.model import InputError


def check_out(args: argparse.Namespace, data_files: Iterable[Path]) -> None:
    """Refuse a file that cannot be written, or that would replace one of the inputs."""
    outputs = {}
    if getattr(args, "out", None) is not None:
        from locinv.report.export import files_at

        outputs = dict.fromkeys(files_at(args.out), "--out")
    if getattr(args, "write_model", None) is not None:
        outputs[args.write_model] = "--write-model"
    inputs = dict.fromkeys(data_files, "the data")
    if getattr(args, "scenario", None) is not None:
        inputs[args.scenario] = "the scenario"
    for path, flag in outputs.items():
        try:
            _check(path, flag, inputs)
        except PermissionError as error:
            advice = "Close any program that has it open, or use another name"
            raise InputError(f"{path} cannot be written: {error.strerror}. {advice}.") from error
        except OSError as error:
            raise InputError(f"{path} cannot be written: {error.strerror}.") from error


def _check(path: Path, flag: str, inputs: dict[Path, str]) -> None:
    place = path.resolve()
    if place.is_dir():
        raise InputError(f"{path} cannot be written, as it is a folder.")
    for given, what in inputs.items():
        # By identity, as links and letter case give one file many names.
        if place.exists() and given.exists() and place.samefile(given):
            raise InputError(
                f"{flag} would overwrite {path}, which holds {what}. Use another name."
            )
    nearest = next((other for other in (place, *place.parents) if other.exists()), place)
    if nearest != place and not nearest.is_dir():
        raise InputError(f"{path} cannot be written, as {nearest} is not a folder.")
    # A file is replaced by a new one beside it, so its folder counts too.
    for needed in (nearest, place.parent) if place.is_file() else (nearest,):
        if not _is_writable(needed):
            raise InputError(f"{path} cannot be written, as {needed} is read-only or missing.")
    if place.is_file():
        place.open("ab").close()  # Windows refuses a file that is open elsewhere, as in Excel


def _is_writable(place: Path) -> bool:
    """On Windows `os.access` calls every folder writable, so a file is made to find out."""
    if not os.access(place, os.W_OK):
        return False
    if place.is_dir():
        trial = place / f".locinv.{os.getpid()}"
        try:
            trial.touch()
        except PermissionError:
            return False
        trial.unlink()
    return True
