"""Maps: their cell size and their cells without data, and the way back to .asc and .rle."""
import csv
import random
from pathlib import Path

from commands import MODELS, cli, main, write

HILL = """NCOLS 4
NROWS 2
XLLCENTER 500012.5
YLLCENTER 4100000.25
CELLSIZE 25
NODATA_VALUE -32768
100 75 -32768 0
100 50 25 -32768
"""
HEADER = {"ncols": 4, "nrows": 2, "xllcenter": 500012.5, "yllcenter": 4100000.25, "cellsize": 25,
          "nodata_value": -32768}
NONE = -32768


def space(lines, size="4, 2"):
    return write("map.devs", f"space S {{ size {size}; neighbors von_neumann; step 1\n"
                             f"var ground: real; var u: real\n{lines} }}")


def export(model, name, *flags, until=1):
    path = Path(write(name, ""))
    cli("export", model, "--what", "lattice", "--until", until, "--engine", "interpret", "-o", path,
        *flags)
    return path


def read_raster(path):
    lines = [line.split() for line in path.read_text().splitlines()]
    return ({words[0].lower(): float(words[1]) for words in lines if words[0][0].isalpha()},
            [[float(word) for word in words] for words in lines if not words[0][0].isalpha()])


def dump(model, variable, *flags):
    result = cli("run", model, "--dump", variable, *flags)
    return [float(row["value"]) for row in csv.DictReader(result.stdout.splitlines())]


def test_slopes_go_back_to_their_place():
    load = "--load=ground=" + write("hill.asc", HILL)
    write("hill.prj", 'LOCAL_CS["site"]')
    model = space("border mirror; mask ground; rule { u = max(ground - nb.ground) / cell_size }")
    for flags in ([], ["--form=modular"], ["--blocks=3x1"], ["--engine=native"]):
        path = export(model, "slope.asc", load, "--var=u", *flags)
        assert read_raster(path) == (HEADER, [[1, 1, NONE, 0], [2, 1, 0, NONE]])
    assert path.with_suffix(".prj").read_text() == 'LOCAL_CS["site"]'


def test_outside_cells():
    flags = ["--load=ground=" + write("hill.asc", HILL), "--until=2", "--engine=interpret"]
    counting = "mask ground; init { u = 9 }; rule { u = 0; for d in dirs { u += int(inside(d)) } }"
    assert dump(space(counting), "u", *flags) == [2, 2, 0, 0, 2, 3, 1, 0]
    sending = "; mask ground; flow f: real; rule { f[E] = 1; u = sum(nb.f) }"
    assert dump(space("border fixed" + sending), "u", *flags) == [0, 1, 0, 0, 0, 1, 1, 0]
    assert dump(space("border mirror" + sending), "u", *flags) == [0, 2, 0, 1, 0, 1, 2, 0]


def test_without_a_mask_only_untouched_cells_have_no_data():
    model = space("rule { if x == 2 { ground += 1 } }")
    path = export(model, "out.asc", "--load=ground=" + write("hill.asc", HILL))
    assert read_raster(path) == (HEADER, [[100, 75, 1, 0], [100, 50, 26, NONE]])


def test_other_headers():
    model = space("cell_size 7; init { u = x == 0 ? nan : cell_size }", "2, 1")
    header = {"ncols": 2, "nrows": 1, "nodata_value": -9999}
    assert read_raster(export(model, "plain.asc", "--var=u")) == (
        {**header, "xllcorner": 0, "yllcorner": 0, "cellsize": 7}, [[-9999, 7]])
    grass = write("g.asc", "north: 230\nsouth: 200\neast: 50\nwest: 10\nrows: 1\ncols: 2\n1 2\n")
    assert read_raster(export(model, "grass.asc", "--var=u", "--load=ground=" + grass)) == (
        {**header, "xllcorner": 10, "yllcorner": 200, "dx": 20, "dy": 30}, [[-9999, 20]])
    result = cli("run", space("cell_size 0"), "--until=0", status=1)
    assert "map.devs:3:11" in result.stderr and "above 0" in result.stderr


def test_patterns():
    glider = space('paint u = 1 at (1, 1) "bo$2bo$3o"', "6, 5")
    assert export(glider, "glider.rle", "--var=u").read_text() == "x = 6, y = 5\n$2bo$3bo$b3o!\n"

    chance = random.Random(1)
    rows = [[chance.choice([0, 0, 1, 24, 25, 255]) * (y % 4 != 1) for _ in range(30)]
            for y in range(10)]
    table = write("states.csv", "".join(",".join(map(str, row)) + "\n" for row in rows))
    model = space("", "30, 10")
    path = export(model, "states.rle", "--load=ground=" + table)
    assert max(map(len, path.read_text().splitlines())) <= 70
    assert dump(model, "u", f"--load=u={path}", "--until=0", "--engine=interpret") == sum(rows, [])

    result = cli("export", space("init { ground = x / 2 }"), "--what=lattice", "--until=0",
                 "--engine=interpret", "-o", path, status=1)
    assert "cell (1, 0) has 0.5" in result.stderr
    assert path.read_text().startswith("x = 30")


def test_landslides_stay_on_a_map():
    """A slope with a lake at its foot, which takes none of the debris."""
    rows = [" ".join("-9999" if y > 3 and x > 1 else str(60 - 10 * y) for x in range(4))
            for y in range(6)]
    header = "ncols 4\nnrows 6\nxllcorner 0\nyllcorner 0\ncellsize 10\nNODATA_value -9999\n"
    flags = ["--set=side=4", "--set=length=6", "--until=400", "--engine=interpret",
             "--load=ground=" + write("slope.asc", header + "\n".join(rows)),
             "--load=depth=" + write("depth.csv", "0,6,6,0\n" + "0,0,0,0\n" * 5)]
    depths = dump(MODELS / "cells/62-landslide-quantised.devs", "depth", *flags)
    assert abs(sum(depths) - 12) < 1e-9 and sum(depths[:4]) < 2
    assert depths[18:20] + depths[22:] == [0] * 4


main()
