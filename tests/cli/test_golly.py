"""Golly's patterns import with their rules, and the templates of New Cell Space run."""
import csv
import random

from commands import MODELS, cli, main, write

MOORE = [(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1) if x or y]
VON_NEUMANN = [(x, y) for x, y in MOORE if not (x and y)]
HEXAGONAL = [(x, y) for x, y in MOORE if x != -y]

# Each with its births, survivals, number of states and neighbours.
RULES = {
    "B3/S23": ({3}, {2, 3}, 2, MOORE),
    "23/36": ({3, 6}, {2, 3}, 2, MOORE),
    "s12b2": ({2}, {1, 2}, 2, MOORE),
    "B2/S": ({2}, set(), 2, MOORE),
    "B03/S012345678": ({0, 3}, set(range(9)), 2, MOORE),
    "B13/S012V": ({1, 3}, {0, 1, 2}, 2, VON_NEUMANN),
    "B2/S34H": ({2}, {3, 4}, 2, HEXAGONAL),
    "/2/3": ({2}, set(), 3, MOORE),
    "345/2/4": ({2}, {3, 4, 5}, 4, MOORE),
    "B34/S23/C12": ({3, 4}, {2, 3}, 12, MOORE),
}


def run_pattern(text, variable, steps):
    model = write("imported.devs", cli("import", write("pattern.rle", text)).stdout)
    result = cli("run", model, "--engine", "interpret", "--until", steps, "--dump", variable)
    assert result.stderr.count("warning") == 0, result.stderr
    return {(int(row["x"]), int(row["y"])): row["value"]
            for row in csv.DictReader(result.stdout.splitlines())}


def test_rules_on_a_torus():
    draws = random.Random(4)
    for rule, (births, survivals, states, offsets) in RULES.items():
        cells = {(x, y): draws.choice([0, 0, 1, draws.randrange(states)])
                 for y in range(6) for x in range(7)}
        letters = "bo" if states == 2 else ".ABCDEFGHIJK"
        rows = "$".join("".join(letters[cells[x, y]] for x in range(7)) for y in range(6))
        for _ in range(3):
            counts = {(x, y): sum(cells[(x + dx) % 7, (y + dy) % 6] == 1 for dx, dy in offsets)
                      for x, y in cells}
            cells = {place: int(counts[place] in births) if state == 0 else
                     1 if state == 1 and counts[place] in survivals else (state + 1) % states
                     for place, state in cells.items()}
        names = {2: ["false", "true"], 3: ["dead", "alive", "dying"]}.get(
            states, ["dead", "alive"] + [f"dying{i}" for i in range(1, states)])
        found = run_pattern(f"x = 7, y = 6, rule = {rule}:T7,6\n{rows}!\n",
                            "alive" if states == 2 else "cell", 3)
        assert found == {place: names[state] for place, state in cells.items()}, rule


def test_a_glider_has_room():
    text = "\ufeff#N Glider\r\n#C No rule means Life.\r\nx = 3, y = 3\r\nbo$2bo$\r\n3o!"
    start, end = ({place for place, value in run_pattern(text, "alive", steps).items()
                   if value == "true"} for steps in (0, 40))
    assert len(start) == 5 and end == {(x + 10, y + 10) for x, y in start}


def test_refusals():
    for header, cells, reason in [
            ("x = 1, y = 1, rule = WireWorld", "A!", ":1:22: error: This rule cannot be read"),
            ("x = 1, y = 1, rule = B2-a/S12", "o!", "Life-like rules, such as B3/S23"),
            ("x = 1, y = 1, rule = B3/S23:K9*,9", "o!", "only a torus or a plane"),
            ("x = 1, y = 1, rule = B5/S2V", "o!", "only 4 neighbours"),
            ("x = 1, y = 1, rule = 2/3/300", "A!", "from 2 to 256 states"),
            ("x = 1, y = 1, rule = /2/3", "C!", ":2:1: error"),
            ("x = 999999999, y = 999999999", "o!", "too large to import"),
            ("x = 1, y = 1", "999999999999o!", "does not fit")]:
        result = cli("import", write("bad.rle", f"{header}\n{cells}\n"), status=1)
        assert reason in result.stderr and not result.stdout, result.stderr


def test_no_car_is_lost():
    template = MODELS.parent / "ui/application/templates/spaces/movers.devs"
    start, end = ([row["value"] for row in csv.DictReader(
        cli("run", template, "--engine", "interpret", "--until", until,
            "--dump", "road").stdout.splitlines())] for until in (0, 4))
    assert start != end and sorted(start) == sorted(end)


main()
