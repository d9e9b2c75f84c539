"""Print pip constraints that hold each dependency in pyproject.toml at its lowest version."""

import re
import tomllib
from itertools import chain
from pathlib import Path

PYPROJECT = Path(__file__).parents[1] / "pyproject.toml"
_FLOOR = re.compile(r"([\w.-]+)[^;]*?(?:>=|==|~=)\s*([^\s,;]+)")


def main() -> None:
    project = tomllib.loads(PYPROJECT.read_text("utf-8"))["project"]
    for requirement in chain(project["dependencies"], *project["optional-dependencies"].values()):
        if floor := _FLOOR.match(requirement):
            print(f"{floor[1]}=={floor[2]}")
        elif requirement in project["dependencies"]:
            raise SystemExit(f"{requirement} has no lowest version in pyproject.toml.")


if __name__ == "__main__":
    main()
