"""Runs the test_… functions of the main script, each in an empty folder, and prints TAP."""
import os
import sys
import tempfile
import traceback


def main() -> None:
    tests = [test for name, test in vars(sys.modules["__main__"]).items()
             if name.startswith("test_")]
    failures = 0
    print(f"1..{len(tests)}")
    for number, test in enumerate(tests, 1):
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            try:
                test()
                print(f"ok {number} {test.__name__}")
            except AssertionError:
                failures += 1
                print(f"not ok {number} {test.__name__}")
                traceback.print_exc()
    sys.exit(1 if failures else 0)
