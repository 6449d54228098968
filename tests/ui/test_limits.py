"""The window refuses files that would make its editor freeze."""
import re

import harness


def test_a_file_too_large_to_edit(app):
    app.open_model("#\n" * (8 << 20) + "\n")
    app.find(re.compile("files of up to 16 MiB"))


def test_a_line_too_long_to_edit(app):
    app.open_model("#" * 100001 + "\n")
    app.find(re.compile("lines of up to 100000 bytes"))


harness.main()
