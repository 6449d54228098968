"""Files that format version 1 saved still mean what they did. See also ui/test_compatibility.py."""
import commands
from capped import cli

SAMPLES = commands.MODELS.parent / "tests/compatibility/1"
MODEL = SAMPLES / "everything.devs"


def test_every_construct():
    cli("test", MODEL)
    for model in ("Turns", "Shop", "Conveyor", "Comb"):
        cli("run", MODEL, "--model", model, "--until", 2)


def test_input_events():
    assert cli("run", MODEL, "--input", SAMPLES / "input.csv").stdout == (
        'time,port,value\n0.75,shown,green\n4,out,"Express(id: 7, weight: 2.5, due: 9)"\n')


def test_dumped_cells():
    cells = cli("run", MODEL, "--model", "Life", "--load", f"alive={SAMPLES / 'dump.csv'}",
                "--until", 0, "--dump", "alive").stdout
    assert [row for row in cells.splitlines() if row.endswith("true")] == [
        f"{place},0,true" for place in ("0,0", "1,2", "2,2", "3,2", "4,3")]


commands.main()
