"""Adds up meson's test logs into one line, and fails if any test did."""
import argparse
import json
import sys
from pathlib import Path


def count(log: Path) -> tuple[int, list[str]]:
    """The number of cases that passed, and the names of what failed."""
    passed = 0
    failed: list[str] = []
    for entry in log.read_text(encoding="utf-8").splitlines():
        program = json.loads(entry)
        lines = program.get("stdout", "").splitlines()
        passed += sum(line.startswith("ok ") and "# SKIP" not in line for line in lines)
        failures = [line for line in lines if line.startswith("not ok ")]
        # A crash or a leak fails the program without failing a case.
        if not failures and program["result"] not in ("OK", "SKIP"):
            failures = [program["result"]]
        failed += [f"{log.parts[0]}: {program['name']}: {failure}" for failure in failures]
    return passed, failed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--failed", action="append", default=[], help="another step that failed")
    parser.add_argument("logs", nargs="+", type=Path)
    options = parser.parse_args()
    results = [count(log) for log in options.logs]
    passed = sum(number for number, _ in results)
    failed = options.failed + [name for _, names in results for name in names]
    for name in failed:
        print(f"FAILED {name}")
    print(f"{passed} passed, {len(failed)} failed")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
