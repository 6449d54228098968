"""`imminent-cli test`: its reports, marking a class, and everything that ships with tests."""
import csv
import io
import os
import pathlib
import re
import subprocess
from xml.etree import ElementTree

import commands

CLI = os.path.abspath(os.environ["IMMINENT_CLI"])
SOURCE = pathlib.Path(__file__).resolve().parents[2]

PROCESSOR = """atomic Processor(service: real = 5) {
  inport in: int
  outport out: int
  phases passive, busy
  state job: int
  external { on in(j) { if phase == passive { job = j; hold busy for service } } }
  output { send out(job) }
  internal { passivate }
}
"""
TESTS = """
test "serves" for Processor() { at 0 send in(1); at 5 expect out(1) }
test "drops" for Processor() { at 0 send in(1); at 1 send in(2); at 5 expect out(1) }
test "rests" for Processor() { expect phase != busy; until 1 }
"""
HOSTILE = r'''test "<b a=\"&\">]]> # TODO\nok 9 é" for Processor() { at 1 expect out(7) }'''


def write(name, contents):
    path = pathlib.Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
    return path


def cli(*arguments, status=0):
    result = subprocess.run([CLI, *map(str, arguments)], capture_output=True, text=True)
    assert result.returncode == status, f"{result.returncode}\n{result.stdout}{result.stderr}"
    return result


def test_a_failure_is_located():
    model = write("p.devs", PROCESSOR + TESTS.replace("expect out(1)", "expect out(3)", 1))
    result = cli("test", model, status=1)
    assert result.stdout.splitlines() == [
        "FAIL p.devs: serves", "ok   p.devs: drops", "ok   p.devs: rests", "2 passed, 1 failed"]
    assert re.match(r"p\.devs:11:\d+: error: At time 5, expected out\(3\) but got out\(1\)",
                    result.stderr)


def test_a_broken_file_fails_alone():
    write("all/a.devs", "atomic {")
    write("all/deeper/b.DEVS", PROCESSOR + TESTS)
    write("all/notes.txt", "no model")
    assert cli("test", "all", "absent.devs", status=1).stdout.endswith("3 passed, 2 failed\n")


def test_reports_keep_titles_as_text():
    model = write("a&<\x01.devs", PROCESSOR + TESTS + HOSTILE)
    cli("test", model, "--tap", "r.tap", "--junit", "r.xml", status=1)

    lines = [line for line in pathlib.Path("r.tap").read_text().splitlines() if line[0] != "#"]
    assert [line.split(" - ")[0] for line in lines] == [
        "TAP version 13", "1..4", "ok 1", "ok 2", "ok 3", "not ok 4"]
    assert not re.search(r"(?<!\\)#", lines[-1])

    suites = ElementTree.parse("r.xml").getroot()
    assert (suites.get("tests"), suites.get("failures")) == ("4", "1")
    cases = suites.findall("testsuite/testcase")
    assert [len(case) for case in cases] == [0, 0, 0, 1]
    assert cases[3].get("name") == '<b a="&">]]> # TODO ok 9 é'
    assert cases[3].get("classname") == "a&< .devs"
    assert "out(7)" in cases[3].find("failure").get("message")


def test_marking_a_class():
    students = {
        "good": (PROCESSOR, "111", ""),
        "sub/windows": (PROCESSOR.replace("\n", "\r\n").encode("utf-16"), "111", ""),
        "wrong": (PROCESSOR.replace("if phase == passive", "if true"), "101", "did not come"),
        "own-tests": (PROCESSOR.replace("out(job)", "out(0)") + 'test "x" for Processor() { }',
                      "001", "but got out(0)"),
        "broken": (PROCESSOR[:-3], "000", "broken.devs:"),
        "loops": (PROCESSOR.replace("job = j;", "while true { job += 1 };"), "001", "loops.devs:6"),
        "zeno": (PROCESSOR.replace("send out(job)", "").replace("passivate", "sigma = 0"), "001",
                 "did not come|zeno.devs"),
        "incomplete": (PROCESSOR.replace("  outport out: int\n", "").replace("send out(job)", ""),
                       "001", "out"),
        "borrowed": ("use std\n", "000", ""),
        "empty": ("", "000", "Processor"),
    }
    for name, (text, _, _) in students.items():
        write(f"class/{name}.devs", text)
    tests = write("class/tests.devs", 'use "solution.devs"\n' + TESTS)
    result = cli("test", tests, "--students", "class", "--limit", "iterations=1000", "--limit",
                 "micro-steps=100", "--junit", "r.xml", status=1)

    header, *rows = csv.reader(io.StringIO(result.stdout))
    assert header == ["file", "passed", "failed", "serves", "drops", "rests", "first problem"]
    assert [row[0] for row in rows] == sorted(name + ".devs" for name in students)
    for row in rows:
        _, marks, problem = students[row[0].removesuffix(".devs")]
        assert row[1:6] == [str(marks.count("1")), str(marks.count("0")), *marks], row
        assert any(part in row[6] for part in problem.split("|")), row
        assert bool(row[6]) == ("0" in marks), row
    assert len(ElementTree.parse("r.xml").findall("testsuite")) == len(students)


def test_wrong_inputs_for_components():
    shop = PROCESSOR + """atomic Reader { inport in: text }
coupled Shop { component p[i in 0..1] = Processor()
  component x = choose { a: Processor(), b: Reader() } }
"""
    for line, reason in [("p[7].in(1)", "no component “p[7]”"), ("q.in(1)", "no component “q”"),
                         ("p[*].in(1)", "one component"), ("p[0].out(1)", "out"),
                         ('p[0].in("a")', "text"), ("p[0].", "error"),
                         ("x.in(1); choose x = b", "another type")]:
        model = write("shop.devs", shop + f'test "t" for Shop() {{ at 0 send {line} }}')
        errors = cli("test", model, status=1).stderr
        assert "shop.devs:13:" in errors and reason in errors, errors


def test_the_library_earns_no_marks():
    write("class/lazy.devs", "use std\n")
    tests = write("t.devs", 'use std\ntest "idle" for Processor() { until 1 }')
    assert "lazy.devs,0,1,0," in cli("test", tests, "--students", "class", status=1).stdout


COIN = """atomic Coin {
  inport toss
  state heads: int
  external { heads = bernoulli(0.001) ? heads + 1 : 0 }
}
"""
STREAK = 'property "no streak" for Coin() { offer toss every 2; always heads < 3 }\n'


def test_a_failing_property_becomes_a_test():
    model = write("models/coin.devs", COIN + STREAK + 'property "any" for Coin() { }')
    write("found/old.txt", "")
    lines = cli("explore", model, "--output", "found/f.devs", status=1).stdout.splitlines()
    assert lines[0] == "no streak: fails at time 4 (3 states)"
    assert lines[2] == "any: holds (1 state)"
    assert "At time 4, “heads < 3” does not hold." in cli("test", "found/f.devs", status=1).stderr
    assert cli("test", model).stdout == "0 passed, 0 failed\n"
    cli("explore", model, "--property", "any")
    cli("explore", model, "--output", model, status=2)
    for limit in "states=2", "memory=100":
        assert "streak: undecided" in cli("explore", model, "--limit", limit, status=1).stdout


def test_properties_earn_marks():
    write("coins/lucky.devs", COIN)
    write("coins/capped.devs", COIN.replace("heads + 1", "1"))
    write("coins/normal.devs", COIN.replace("bernoulli(0.001)", "normal(0, 1) > 9"))
    marks = write("t.devs", STREAK + 'test "starts" for Coin() { expect heads == 0 }')
    rows = csv.reader(io.StringIO(cli("test", marks, "--students", "coins", status=1).stdout))
    assert [row[:5] for row in rows] == [
        ["file", "passed", "failed", "no streak", "starts"], ["capped.devs", "2", "0", "1", "1"],
        ["lucky.devs", "1", "1", "0", "1"], ["normal.devs", "1", "1", "0", "1"]]


def test_wrong_usage():
    model = write("p.devs", PROCESSOR + TESTS)
    for arguments in ("--until", 3), ("--timeout", 0), ("--students", model):
        assert cli("test", model, *arguments, status=2).stderr
    assert "missing" in cli("test", model, "--tap", "missing/r.tap", status=1).stderr


def test_shipped_models():
    examples = [path for path in SOURCE.glob("models/*/*.devs") if path.parent.name != "course"]
    result = cli("test", *examples, SOURCE / "models/std.devs", SOURCE / "tests/models")
    assert result.stderr == ""
    for example in examples:
        assert f" {example}: " in result.stdout, f"{example} has no test"
        if re.search("^property ", example.read_text(), re.M):
            cli("explore", example)


def test_listings():
    """A listing is a whole file. One whose first line is `# NAME.devs` can be used by others."""
    paths = []
    for page in SOURCE / "README.md", *SOURCE.glob("docs/*.md"):
        text = page.read_text()
        for found in re.finditer(r"^ *```devs\n(# (\S+\.devs)\n)?.*?(?=^ *```)", text, re.M | re.S):
            line = text.count("\n", 0, found.start()) + 1
            paths.append(write(f"{page.name}/{found[2] or f'line-{line}.devs'}",
                               found[0].partition("\n")[2]))
    assert paths
    assert cli("test", *paths).stderr == ""


def test_the_library_page_names_every_model():
    page = (SOURCE / "docs/library.md").read_text()
    for name in re.findall(r"^(?:atomic|coupled) (\w+)", (SOURCE / "models/std.devs").read_text(),
                           re.M):
        assert f"`{name}" in page, name


commands.main()
