"""`imminent-cli export`, as a user starts it. Prints TAP."""
import os
import pathlib
from xml.etree import ElementTree

from commands import MODELS, cli, main

GPT = MODELS / "basics/10-gpt.devs"
SIGNATURES = {".png": b"\x89PNG", ".pdf": b"%PDF", ".gif": b"GIF8", ".svg": b"<?xml"}


def export(model, *arguments, status=0):
    return cli("export", model, *arguments, status=status)


def picture(model, name, *arguments, status=0):
    export(model, "--output", name, *arguments, status=status)
    path = pathlib.Path(name)
    assert path.read_bytes().startswith(SIGNATURES[path.suffix])
    return path


def write(name, text):
    pathlib.Path(name).write_text(text)
    return name


def test_pictures():
    picture(GPT, "diagram.pdf")
    picture(GPT, "phases.png", "--component", "processor")
    picture(GPT, "protocol.svg", "--what", "protocol", "--formalism", "classic")


def test_timing_has_a_row_for_each_track():
    def height(*tracks):
        options = [word for track in tracks for word in ("--track", track)]
        path = picture(GPT, "timing.svg", "--until", "50", *options)
        return float(ElementTree.parse(path).getroot().get("viewBox").split()[3])

    assert height("processor.phase", "processor.e", "loss") > 2 * height("processor.phase")


def test_timing_up_to_an_error():
    model = write("fails.devs", "atomic A { init { sigma = 1 }; internal { sigma = 2 - now * 3 } }")
    picture(model, "failure.png", "--what", "timing", status=1)


def test_text():
    assert "busy" in export(GPT, "--component", "processor").stdout
    assert "Processor" in export(GPT, "--what", "c").stdout
    export(GPT, "--output", "gpt.tex")
    assert "\\begin{document}" in pathlib.Path("gpt.tex").read_text()


def test_lattice():
    model = write("grid.devs", "space Grid { size 2, 2; step 1; var u: int; rule { u += x + 1 } }")
    assert export(model, "--var", "u", "--until", "3").stdout.split() == ["3,6", "3,6"]
    picture(model, "grid.gif", "--until", "3")


def test_wrong_usage():
    for message, *arguments in (
            ("--what takes", "--what", "poster"),
            (".svg, .pdf or .png", "--output", "diagram.bmp"),
            ("no component", "--component", "procesor"),
            ("no track", "--track", "processor.mood", "--output", "a.svg"),
            ("has no phases", "--what", "phases", "--output", "a.svg"),
            ("--from needs", "--from", "9", "--until", "3", "--output", "a.svg")):
        assert message in export(GPT, *arguments, status=2).stderr
    assert not os.path.exists("a.svg")
    export(GPT, "--output", "missing/a.svg", status=1)


main()
