"""`imminent-cli export`, as a user starts it. Prints TAP."""
import os
import pathlib
import re
import subprocess
import zlib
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


def read_words(pdf):
    """The Latin text of a PDF, which cairo writes as strings between BT and ET."""
    streams = re.findall(rb"stream\n(.*?)\nendstream", pdf.read_bytes(), re.DOTALL)
    blocks = re.findall(rb"\bBT$(.*?)^ET$", b"".join(map(zlib.decompress, streams)), re.M | re.S)
    strings = re.findall(rb"\(((?:\\.|[^\\)])*)\)", b"".join(blocks))
    return b"".join(strings).replace(b"\\", b"").decode("latin-1")


def read_size(svg):
    return [float(word) for word in ElementTree.parse(svg).getroot().get("viewBox").split()[2:]]


def test_a_parameter_changes():
    model = write("grow.devs", "space S(k: int = 0) { size 3, 1; step 1; var u: int\n"
                               "  rule { u += k * x } }\n")
    # The rule runs with the new value at 4 and 5.
    flags = ["--until", "6", "--change", "3:k=2"]
    assert export(model, "--what", "lattice", *flags).stdout.split() == ["0,4,8"]
    assert cli("run", model, "--dump", "u", *flags).stdout.split()[-1] == "2,0,0,8"
    assert "no parameter “j”" in export(model, "--change", "3:j=2", status=2).stderr


def test_pictures():
    words = read_words(picture(GPT, "diagram.pdf"))
    assert all(name in words for name in ("generator", "processor", "transducer")), words

    words = read_words(picture(GPT, "phases.pdf", "--component", "processor"))
    assert "passive" in words and "busy" in words and "generator" not in words, words

    # The first cycle is the generator's, at time 10.
    words = read_words(picture(GPT, "protocol.pdf", "--what", "protocol", "--formalism", "classic"))
    assert "(*, 10)" in words and "generator" in words, words


def test_a_diagram_shows_the_run():
    """Ten jobs arrive by 100, each is served for 6, and nine are done."""
    words = read_words(picture(GPT, "start.pdf"))
    assert "sent0" in words and "0.09" not in words, words
    words = read_words(picture(GPT, "end.pdf", "--what", "diagram", "--until", "200"))
    assert all(part in words for part in ("throughput0.09", "turnaround6", "loss0.1")), words


def test_a_png_shows_what_the_svg_does():
    svg = picture(GPT, "phases.svg", "--component", "processor")
    png = picture(GPT, "phases.png", "--component", "processor")
    pixels = subprocess.run(["convert", png, "-depth", "8", "ppm:-"], capture_output=True,
                            check=True).stdout
    _, size, _, samples = pixels.split(b"\n", 3)
    assert [int(side) for side in size.split()] == [2 * side for side in read_size(svg)]

    colours = set(zip(samples[0::3], samples[1::3], samples[2::3]))
    fills = set(re.findall(r"fill(?::|=\")rgb\((.*?)%, ?(.*?)%, ?(.*?)%\)", svg.read_text()))
    # The paper, the text, and a colour for each of the two phases.
    assert len(fills) >= 4, fills
    for fill in fills:
        assert any(all(abs(2.55 * float(wanted) - sample) <= 1
                       for wanted, sample in zip(fill, colour)) for colour in colours), fill


def test_timing_has_a_row_for_each_track():
    def height(*tracks):
        options = [word for track in tracks for word in ("--track", track)]
        path = picture(GPT, "timing.svg", "--until", "50", *options)
        return read_size(path)[1]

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


def test_results():
    """It gets a job every 10 and works for 5, so it is busy for half of the time from 10 on."""
    model = write("line.devs", "use std\ncoupled Line { component g = Generator(10)\n"
                               "  component p = Processor(5); couple g.out -> p.in }\n")
    export(model, "--what", "results", "--until", 110, "--warmup", 10, "--output", "r.csv")
    rows = pathlib.Path("r.csv").read_text().splitlines()
    assert "p,utilisation,share,0.5,," in rows and "p,out,rate,0.1,," in rows, rows
    export(model, "--what", "results", "--until", 10, "--warmup", 10, status=2)


main()
