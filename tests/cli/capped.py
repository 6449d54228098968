"""Runs imminent-cli as a user would, under a cap on memory and processor time."""
import os
import resource
import subprocess
from pathlib import Path

from commands import CLI

IS_SANITIZED = b"__asan_init" in Path(CLI).read_bytes()


def cli(*arguments: object, status: int = 0, mebibytes: int = 500,
        seconds: int = 10) -> subprocess.CompletedProcess[str]:
    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (seconds * (10 if IS_SANITIZED else 1),) * 2)
        if not IS_SANITIZED:
            resource.setrlimit(resource.RLIMIT_DATA, (mebibytes << 20,) * 2)

    # ASan maps far more than it uses, so it applies the cap itself.
    options = os.environ.get("ASAN_OPTIONS", "") + f":hard_rss_limit_mb={4 * mebibytes}"
    result = subprocess.run([CLI, *map(str, arguments)], capture_output=True, encoding="utf-8",
                            env=dict(os.environ, LC_ALL="C.UTF-8", LANGUAGE="C",
                                     ASAN_OPTIONS=options),
                            stdin=subprocess.DEVNULL, preexec_fn=cap, timeout=200 + 20 * seconds)
    assert result.returncode == status and "Sanitizer" not in result.stderr, \
        f"{arguments} ended with {result.returncode}: {result.stderr[:600]}"
    return result
