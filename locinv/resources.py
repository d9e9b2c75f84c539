"""Where the dashboard's script and the samples are, in a checkout or in an installed wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_BUNDLED = _PACKAGE / "bundled"  # the wheel's copy of the files at the top of a checkout
_ROOT = _BUNDLED if _BUNDLED.is_dir() else _PACKAGE.parent

APP = _ROOT / "app.py"
SAMPLE_DATA = _ROOT / "sample_data"
