"""Exercises on the command line, and the course: each solution passes, and each starting model and
a typical wrong answer fail. tests/study/test-exercise.c has the answers to the predictions."""
import csv
import io
import pathlib

from commands import MODELS, cli, main, write

COURSE = sorted((MODELS / "course").glob("*.devs"))
SOLUTIONS = pathlib.Path(__file__).resolve().parents[1] / "course"

# What a student writes in place of a part of the solution, and the check that must catch it.
SLIPS = {
    "doorbell": ("internal { passivate }", "internal { hold winding for 2 }", "only once"),
    "lighthouse": ("if phase == dark { send flash }", "send flash", "every 5 seconds"),
    "locker": ("internal { passivate }", "internal { kept = 0; passivate }", "does not empty"),
    "egg-box": ("eggs < 2", "eggs < 3", "never passes 2"),
    "bath": ("litres += flow * e; flow = value", "flow = value; litres += flow * e", "30 litres"),
    "printer": ("if phase == idle { job = value; hold busy for 5 }",
                "if phase == idle { job = value }; hold busy for 5", "finished on time"),
    "print-queue": ("if phase == idle { hold busy for 5 }", "hold busy for 5", "does not delay"),
    "oven": ("if phase == idle { tray = value; hold baking for 10 }",
             "tray = value; hold baking for 10", "too early"),
    "laundry": ("FifoProcessor(service: 40)", "Processor(service: 40)", "second load"),
    "kiosk": ("couple meter.done -> customers.stop", "", "after the trial"),
    "workshop": ("first.out -> second.in", "first.out -> second.in, paint.in", "two workshops"),
    "ticket-office": ("couple in -> usher.in", "couple in -> desk.in, second.in", "one ticket"),
    "rumour": ("if any(nb.told) { told = true }", "told = any(nb.told)", "nobody forgets"),
    "stadium": ("fan = resting\n", "fan = seated\n", "rests"),
}

LAMP = """atomic Lamp {
  inport press
  phases dark, lit
  external { hold lit for 3 }
}
"""
EXERCISE = """exercise "Lamp" {
  task "Light it,", "and say so."
  test "lights" for Lamp() { at 1 send press; at 1 expect phase == lit; until 2 }; hint "Draw."
  test "tells" for Lamp() { at 0 send press; at 3 expect off }
  predict "next" for Lamp() { at 0 send press }
}
"""


def failures(path):
    lines = cli("test", path, status=1).stdout.splitlines()
    return [line for line in lines if line.startswith("FAIL")]


def test_the_course():
    solved = set()
    for path in COURSE:
        name, text = path.stem[3:], path.read_text()
        assert cli("check", path).stderr == "", name
        if "\n  predict " in text:
            assert cli("test", path).stdout == "0 passed, 0 failed\n"
            continue
        block = text[text.index("\nexercise "):]
        solution = (SOLUTIONS / path.name).read_text()
        right, wrong, caught_by = SLIPS[name]
        assert failures(path), name
        assert cli("test", write("right.devs", solution + block)).stderr == "", name
        assert right in solution, name
        failed = failures(write("wrong.devs", solution.replace(right, wrong) + block))
        assert any(caught_by in line for line in failed), (name, failed)
        solved.add(name)
    assert solved == set(SLIPS)


def test_a_check_that_does_not_fit_blocks_nothing():
    model = write("lamp.devs", LAMP + EXERCISE)
    assert cli("check", model).stderr == ""
    cli("run", model, "--until", 5)
    result = cli("test", model, status=1)
    assert result.stdout.splitlines() == [
        "ok   lamp.devs: lights", "FAIL lamp.devs: tells", "1 passed, 1 failed"]
    assert "lamp.devs:9:8: error: Not yet: " in result.stderr and "“off”" in result.stderr


def test_faults_of_the_block_are_located():
    for text, message in (
            (EXERCISE * 2, "12:10: error: A file holds only one exercise."),
            ('exercise "a" { hnit "b" }', "6:16: error: “hnit” does not belong here. Did you"),
            ('exercise "a" { task 3 }', "6:21: error: Expected a text"),
            ('exercise "a" {\n' + 'hint "b"\n' * 201 + "}", "6:10: error: An exercise has")):
        assert message in cli("check", write("bad.devs", LAMP + text), status=1).stderr


def test_marking_uses_the_checks_of_the_teacher():
    right = LAMP.replace("  phases", "  outport off\n  output { send off }\n  phases")
    reference = right.replace("Lamp", "Solution")
    same = '  property "same" for Lamp() { offer press every 2; same as Solution() }\n  predict'
    task = write("task.devs", reference + LAMP + EXERCISE.replace("  predict", same))
    pathlib.Path("class").mkdir()
    write("class/a.devs", right + EXERCISE)
    write("class/b.devs", LAMP + EXERCISE.replace("; at 3 expect off", ""))
    write("class/c.devs", (reference + right).replace("for 3", "for 4"))
    rows = list(csv.reader(io.StringIO(cli("test", task, "--students", "class", status=1).stdout)))
    assert [row[:6] for row in rows] == [
        ["file", "passed", "failed", "lights", "tells", "same"],
        ["a.devs", "3", "0", "1", "1", "1"],
        ["b.devs", "1", "2", "1", "0", "0"],
        ["c.devs", "1", "2", "1", "0", "0"]]
    assert rows[3][6].startswith("task.devs:16:")


main()
