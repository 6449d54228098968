"""Every cell example stays sound whichever variable is painted, and wherever."""
import csv
import math
import random
import re

from commands import MODELS, cli, main, write

SPACE = re.compile(r"^space .*?^(?=\})", re.M | re.S)
NO_HOLES = "min(depth) >= 0"
HEAT = "min(u) >= -1 and max(u) <= 101"

# For each example: its arguments, its size, when to look, what must hold, and what is conserved.
EXAMPLES = {
    "life": ("width=6 height=6", (6, 6), 5, "true", "0"),
    "elementary": ("width=9", (9, 1), 5, "true", "0"),
    "robot": ("", (31, 21), 20, "true", "count(tile == wall)"),
    "heat-rod": ("length=9", (9, 1), 3, HEAT, "0"),
    "heat-rod-quantised": ("length=9", (9, 1), 3, HEAT + " and max(abs(u - exact)) <= 1", "0"),
    "heat-plate": ("width=6 height=6 radius=1", (6, 6), 3, HEAT, "sum(u)"),
    "heat-plate-quantised": ("side=6 radius=1", (6, 6), 1,
                             HEAT + " and max(abs(u - exact)) <= 2", "0"),
    "forest-fire": ("width=8 height=8", (8, 8), 200, "not cover.has(burning)",
                    "count(cover == clearing)"),
    "sandpile": ("side=7 column=20", (7, 7), 200, "min(grains) >= 0 and max(grains) < 4", "0"),
    "epidemic": ("width=4 height=4", (4, 4), 5, "true", "0"),
    "heart-tissue": ("width=6 height=5", (6, 5), 30, "min(sheet.tired) >= 0", "0"),
    "segregation": ("width=6 height=6", (6, 6), 30, "max(alike) <= 1",
                    "count(home == orange) + 100 * count(home == blue)"),
    "wolves-and-sheep": ("width=6 height=6 crowding=0.5", (6, 6), 10,
                         "min(sheep) >= 0 and min(growing) >= 0", "0"),
    "traffic": ("length=20", (20, 1), 10, "max(speed) <= 5", "count(speed >= 0)"),
    "ants": ("width=7 height=7 colony=5", (7, 7), 10, "min(food) >= 0",
             "sum(food) + sum(carried) + sum(stored)"),
    "landslide-debris-flow": ("side=12", (12, 12), 10, NO_HOLES + " and min(soil) >= 0",
                              "sum(depth) + sum(soil)"),
    "landslide-stepped": ("side=12 dt=4", (12, 12), 60,
                          NO_HOLES + " and min(boulders) >= 0 and max(water + sand - depth) < 1e-6",
                          "sum(depth) + (now > 0 ? sum(moving) : 0)"),
    "landslide-quantised": ("side=12", (12, 12), 20, NO_HOLES, "sum(depth)"),
    "landslide-predictive": ("side=12", (12, 12), 10, "min(depth) >= -1e-6",
                             "sum(depth) + (now > 0 ? sum(rising * (now - since)) : 0)"),
}


def list_paintable(text):
    """The name and some values of each variable of the space that is not a record or a flow."""
    values = {"bool": [0, 1], "int": [0, 10], "real": [0, 10]}
    for name, members in re.findall(r"^enum (\w+) \{(.*)\}", text, re.M):
        values[name] = list(range(members.count(",") + 1))
    space = SPACE.search(text)[0]
    return [(name, values[kind])
            for name, kind in re.findall(r"^  (?:var|state) (\w+): (\w+)", space, re.M)
            if kind in values]


def paint(chance, name, values, size):
    rows = [f"{x},{y},{chance.choice(values)}\n"
            for x in range(size[0]) for y in range(size[1]) if x == y == 0 or chance.random() < 0.5]
    grid = write(name + ".csv", "x,y,value\n" + "".join(rows))
    return f'  load {name} from "{grid}"\n'


def measure(arguments, until, holds, conserved):
    result = cli("sweep", *arguments, "--until", until, "--engine", "interpret",
                 "--measure", f"holds=({holds}) ? 1 : 0", "--measure", "conserved=" + conserved)
    row, = csv.DictReader(result.stdout.splitlines())
    return row["holds"] == "1", float(row["conserved"])


def test_invariants_hold():
    chance = random.Random(1)
    for path in sorted(MODELS.glob("cells/*.devs")):
        settings, size, until, holds, conserved = EXAMPLES[path.stem.partition("-")[2]]
        text = path.read_text()
        end = SPACE.search(text).end()
        variables = list_paintable(text)
        for painted in [[one] for one in variables] + [variables]:
            loads = "".join(paint(chance, name, values, size) for name, values in painted)
            arguments = [write("painted.devs", text[:end] + loads + text[end:]),
                         *(f"--set={setting}" for setting in settings.split())]
            is_sound, total = measure(arguments, until, holds, conserved)
            assert is_sound, (path.name, painted)
            if conserved != "0":
                at_first = measure(arguments, 0, holds, conserved)[1]
                assert math.isclose(total, at_first, rel_tol=1e-6), (path.name, painted)


def test_painted_heat_stays():
    """Alone on a cold rod, it falls by at most 2 · 100 · 0.01 in this time."""
    grid = write("spot.csv", "0,0,100,0,0\n")
    result = cli("run", MODELS / "cells/31-heat-rod-quantised.devs", "--set", "length=5", "--load",
                 "u=" + grid, "--until", 0.01, "--dump", "u")
    heat = [float(row["value"]) for row in csv.DictReader(result.stdout.splitlines())]
    assert 97.5 <= heat[2] <= 100 and heat[0] == 0


main()
