"""Starts imminent-cli as a user does, and runs a file's test_… functions, printing TAP."""
import os
import pathlib
import subprocess
import sys
import tempfile
import traceback
from collections.abc import Callable, Sequence

CLI = os.path.abspath(os.environ["IMMINENT_CLI"])
MODELS = pathlib.Path(__file__).resolve().parents[2] / "models"


def cli(*arguments: object, status: int = 0,
        launcher: Sequence[str] = ()) -> subprocess.CompletedProcess[str]:
    result = subprocess.run([*launcher, CLI, *map(str, arguments)], capture_output=True, text=True,
                            timeout=200)
    assert result.returncode == status, result
    return result


def write(name: str, contents: str | bytes) -> str:
    """Makes the folders on the way too."""
    path = pathlib.Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
    return name


def main(set_up: Callable[[], None] | None = None) -> None:
    tests = [test for name, test in vars(sys.modules["__main__"]).items()
             if name.startswith("test_")]
    failures = 0
    print(f"1..{len(tests)}")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["XDG_CACHE_HOME"] = folder
        if set_up:
            set_up()
        for number, test in enumerate(tests, 1):
            try:
                test()
                print(f"ok {number} {test.__name__}")
            except AssertionError:
                failures += 1
                print(f"not ok {number} {test.__name__}")
                traceback.print_exc()
    sys.exit(1 if failures else 0)
