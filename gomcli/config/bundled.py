"""Finding the systems that ship with the package, and those that a scenario names by path."""

from pathlib import Path

STARTER = "starter"  # how the folders that `gom init` copies begin

_PACKAGE = Path(__file__).resolve().parent.parent


def data_folder() -> Path:
    """Inside the package in a wheel, and beside it in a checkout."""
    return _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "data"


def bundled_systems() -> dict[str, Path]:
    paths = sorted(data_folder().glob("*/system.yaml"))
    return {path.parent.name: path for path in paths if not path.parent.name.startswith(STARTER)}


def relative_path(written: str, folder: Path) -> Path:
    """A path from a file in `folder`, which may have been written on Windows."""
    path = Path(written.replace("\\", "/"))
    return Path.home().joinpath(*path.parts[1:]) if path.parts[:1] == ("~",) else folder / path
