"""`imminent-cli test --students`: classes as course systems export them, and the guards on zips."""
import csv
import io
import os
import pathlib
import stat
import struct
import subprocess
import unicodedata
import warnings
import zipfile

import commands

CLI = os.path.abspath(os.environ["IMMINENT_CLI"])

RIGHT = """atomic Server(service: real = 5) {
  inport in: int
  outport out: int
  phases passive, busy
  state job: int
  external { on in(j) { if phase == passive { job = j; hold busy for service } } }
  output { send out(job) }
}
"""
# It serves one job well, but takes a second while it is busy.
GREEDY = RIGHT.replace("if phase == passive", "if true")
CHECKS = """
test "serves" for Server() { at 0 send in(1); at 5 expect out(1) }
test "drops" for Server() { at 0 send in(1); at 1 send in(2); at 5 expect out(1) }
"""
# The same as RIGHT, if it finds a used file and a table beside it.
IN_PARTS = {
    "server.devs": 'use "größe.devs"\n' + RIGHT.replace("for service", "for TIMES[0].time"),
    "größe.devs": 'record Row { time: real }\nconst TIMES: list<Row> = table("times.csv")\n',
    "times.csv": "time\n5\n",
}


def pack(files):
    """A zip of (name or ZipInfo, contents)."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, contents in files.items() if isinstance(files, dict) else files:
            archive.writestr(name, contents)
    return out.getvalue()


def write(files, folder="."):
    for name, contents in files.items():
        path = pathlib.Path(folder, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)


def run(students, *flags, teacher='use "server.devs"\n' + CHECKS):
    write({"marks.devs": teacher})
    scratch = pathlib.Path("scratch/inner").absolute()
    scratch.mkdir(parents=True, exist_ok=True)
    result = subprocess.run([CLI, "test", "marks.devs", "--students", students, *flags],
                            capture_output=True, text=True,
                            env={**os.environ, "TMPDIR": str(scratch), "LC_ALL": "C"})
    assert result.returncode in (0, 1), result.stderr
    assert list(scratch.parent.rglob("*")) == [scratch], "something was left behind"
    return result


def mark(students, *flags, **options):
    """For each row, its marks such as "10", and its first problem."""
    result = run(students, *flags, **options)
    _, *rows = csv.reader(io.StringIO(result.stdout))
    assert "scratch" not in result.stdout
    assert len({row[0] for row in rows}) == len(rows)
    return {row[0]: ("".join(row[3:-1]), row[-1]) for row in rows}


def mark_zip(files, *flags, **options):
    write({"class.zip": pack(files)})
    return mark("class.zip", *flags, **options)


def marks_of(rows):
    return {name: marks for name, (marks, _) in rows.items()}


def inside(prefix, files):
    return {prefix + name: contents for name, contents in files.items()}


def test_moodle():
    ana, bo, chen, dee, eve = (f"Lab 1/{name}_{700 + i}_assignsubmission_file_/" for i, name in
                               enumerate(["Ana Müller", "Bo", "陈 伟", "Dee", "Eve"]))
    from_a_mac = {unicodedata.normalize("NFD", "lab/" + name): text
                  for name, text in IN_PARTS.items()} | {"__MACOSX/lab/._server.devs": b"\0\5"}
    files = inside(ana, IN_PARTS) | {
        bo + "Server Final.DEVS": GREEDY,
        bo + "notes.devs": "const X = 1",
        bo + "my tests.devs": 'use "Server Final.DEVS"\ntest "drops" for Server() { }',
        "Lab 1/Bo_701_assignsubmission_onlinetext_/onlinetext.html": "Sorry",
        chen + "lab.zip": pack(from_a_mac),
        dee + "report.pdf": b"%PDF",
        eve + "server.devs": RIGHT[:-3],
        "__MACOSX/Lab 1/._x.devs": b"\0",
    }
    rows = mark_zip(files)
    assert marks_of(rows) == {
        ana + "server.devs": "11", bo + "Server Final.DEVS": "10", dee[:-1]: "00",
        chen + "lab.zip/lab/server.devs": "11", eve + "server.devs": "00"}
    assert "No .devs file" in rows[dee[:-1]][1] and "report.pdf" in rows[dee[:-1]][1]
    assert rows[eve + "server.devs"][1].startswith(eve + "server.devs:")
    write(files, "moodle")
    assert marks_of(mark("moodle")) == marks_of(rows)


def test_a_file_for_each_with_long_names():
    canvas = {f"mullerana_LATE_4401_{9900 + i}_{name.replace('s.csv', 's-1.csv')}": text
              for i, (name, text) in enumerate(IN_PARTS.items())}
    blackboard = "Lab 1_chen_attempt_2025-03-01-09-30-00"
    rows = mark_zip(canvas | inside("Dee_12_assignsubmission_file_", IN_PARTS) | {
        "fay_4404_9912_main.devs": 'use "part-1.devs"', "fay_4404_9913_part-1.devs": RIGHT,
        "bo_4402_9910_server-2.devs": GREEDY, "eve_4403_9911_server.docx": b"PK",
        blackboard + ".txt": "Receipt", blackboard + "_lab.zip": pack(IN_PARTS), "index.html": ""})
    assert marks_of(rows) == {
        "mullerana_LATE_4401_9900_server.devs": "11", "bo_4402_9910_server-2.devs": "10",
        "eve_4403_9911_server.docx": "00", blackboard + "_lab.zip/server.devs": "11",
        "Dee_12_assignsubmission_file_server.devs": "11", "fay_4404_9913_part-1.devs": "11"}


def test_no_file_of_a_tutors_group_is_passed_over():
    write({"a/ana.devs": RIGHT, "a/bo.devs": "", "b/chen/server.devs": GREEDY, "b/dee/x.devs": "?",
           "c/server.devs": RIGHT, "c/old.devs": GREEDY, "=1+1.devs": RIGHT}, "groups")
    pathlib.Path("groups/nothing").mkdir()
    assert marks_of(mark("groups")) == {
        "a/ana.devs": "11", "a/bo.devs": "00", "b/chen/server.devs": "10", "b/dee/x.devs": "00",
        "c/server.devs": "11", "'=1+1.devs": "11", "nothing": "00"}


def test_names_from_windows():
    """Its zips may have backslashes, and names in code page 437, where 0x81 is ü."""
    write({"old.zip": pack({"M?ller\\server.devs": RIGHT}).replace(b"M?ller", b"M\x81ller")})
    assert marks_of(mark("old.zip")) == {"Müller/server.devs": "11"}


def test_only_the_teachers_checks_count():
    teacher = "const JOB = 1\n" + RIGHT + CHECKS.replace("(1)", "(JOB)")
    rows = mark_zip({
        "ana/a.devs": RIGHT + 'test "serves" for Server() { expect false }',
        "bo/a.devs": GREEDY + CHECKS.replace("at 1 send in(2);", ""),
        "chen/a.devs": "const JOB = 0\n" + RIGHT.replace("out(job)", "out(0)"),
        "dee/a.devs": "", "eve/a.devs": 'use "../ana/a.devs"'}, teacher=teacher)
    assert list(marks_of(rows).values()) == ["11", "10", "00", "00", "00"]
    assert "not part of this submission" in rows["eve/a.devs"][1]


def test_a_teachers_rig_stays():
    rig = ("coupled Rig { component s = Server() }\n"
           'test "drops" for Rig() { at 0 send s.in(1); at 1 send s.in(2); expect s.job == 1 }')
    own_rig = GREEDY + "coupled Rig { component s = Right() }\n" + RIGHT.replace("Server", "Right")
    for teacher in rig, 'use "server.devs"\n' + rig:
        rows = mark_zip({"a.devs": RIGHT, "b.devs": own_rig}, teacher=teacher)
        assert marks_of(rows) == {"a.devs": "1", "b.devs": "0"}


def test_an_exercises_constants_and_functions_are_the_teachers():
    given = "const WAIT = 5\nfn due() -> real { return WAIT }\n"
    teacher = given + RIGHT + """exercise "Serve" {
      test "constant" for Server() { at 0 send in(1); at WAIT expect out(1) }
      test "function" for Server() { at 0 send in(1); at due() expect out(1) }
      test "left to write" for Server() { expect twice(2) == 4 }
    }"""
    twice = "fn twice(n: int) -> int { return 2 * n }\n"
    rows = mark_zip({"a.devs": given + twice + RIGHT, "b.devs": RIGHT,
                     "c.devs": (given + twice + RIGHT).replace("= 5", "= 4")}, teacher=teacher)
    assert marks_of(rows) == {"a.devs": "111", "b.devs": "110", "c.devs": "001"}


def test_a_check_that_runs_no_model_of_the_students():
    write({"class/a.devs": RIGHT.replace("Server", "Theirs"),
           "parts.devs": RIGHT.replace("Server", "Theirs")})
    teacher = 'use std\nuse "parts.devs"\n' + RIGHT + """
coupled Own { component s = Server(); component p = Processor() }
coupled Rig { component o = Own(); component t = Theirs() }
atomic Heir extends Theirs() { }
""" + "".join(f'test "{name}" for {name}() {{ until 1 }}\n'
              for name in ("Server", "Own", "Rig", "Heir", "Theirs"))
    warned = [line for line in run("class", teacher=teacher).stderr.splitlines()
              if "checks no model of the student" in line]
    assert len(warned) == 2, warned
    assert warned[0].startswith("marks.devs:15:6: warning: ") and "Server" in warned[0]
    assert "Own" in warned[1]


def test_a_bad_model_fails_alone():
    rows = mark_zip({
        "a.devs": RIGHT.replace("job = j;", "while true { job += 1 };"),
        "b.devs": RIGHT + "#" * (5 << 20), "c.devs": bytes(range(256)), "d.devs": RIGHT},
        "--timeout", "1", "--limit", f"iterations={10 ** 15}",
        teacher=CHECKS.splitlines()[1])
    assert list(marks_of(rows).values()) == ["0", "0", "0", "1"]
    for name, reason in ("a", "longer than"), ("b", "limit of 4 MiB"), ("c", "not a text file"):
        assert reason in rows[name + ".devs"][1], rows


def test_entries_that_are_refused():
    link, folder_link = zipfile.ZipInfo("link/server.devs"), zipfile.ZipInfo("through/up")
    link.external_attr = folder_link.external_attr = (stat.S_IFLNK | 0o777) << 16
    absolute = str(pathlib.Path("absolute.devs").absolute())
    write({"solution.devs": RIGHT})
    reasons = {
        "../../../climbs.devs": "leads out", "a/../../../../b.devs": "leads out",
        absolute: "leads out", "deep/" * 40 + "server.devs": "folders deep",
        "long/" + "x" * 300 + ".devs": "that name",
    }
    rows = mark_zip([*((name, RIGHT) for name in reasons), ("..\\..\\..\\back.devs", RIGHT),
                     (link, os.path.abspath("solution.devs")), (folder_link, os.getcwd()),
                     ("through/up/written.devs", RIGHT), ("good/server.devs", RIGHT),
                     ("good/film.mp4", bytes(33 << 20))])
    reasons |= {"../../../back.devs": "leads out", "link/server.devs": "a link"}
    for name, reason in reasons.items():
        assert rows[name][0] == "00" and reason in rows[name][1], (name, rows[name])
    assert rows["good/server.devs"][0] == "11"
    for name in "climbs", "b", "absolute", "back", "written":
        assert not os.path.exists(name + ".devs")


def test_zips_that_are_refused():
    def nest(depth):
        return pack({"in.zip": nest(depth - 1)} if depth > 1 else {"server.devs": RIGHT})

    # Its headers say that it is 9 bytes long.
    size = 33 << 20
    liar = pack({"server.devs": bytes(size)}).replace(struct.pack("<I", size), struct.pack("<I", 9))
    locked = bytearray(pack({"server.devs": RIGHT}))
    locked[6] = locked[locked.index(b"PK\1\2") + 8] = 1
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        twice = pack([("server.devs", RIGHT), ("server.devs", GREEDY)])
    rows = mark_zip({
        "bomb.zip": pack({f"{i}.bin": bytes(26 << 20) for i in range(5)}),
        "cut.zip": nest(1)[:-30], "deep.zip": nest(3), "fine.zip": nest(2), "liar.zip": liar,
        "locked.zip": bytes(locked), "many.zip": pack({f".{i}": "" for i in range(2001)}),
        "twice.zip": twice})
    for name, reason in [("bomb.zip", "128 MiB"), ("cut.zip", "damaged"), ("many.zip", "2000"),
                         ("deep.zip/in.zip/in.zip", "3 deep"), ("liar.zip/server.devs", "not read"),
                         ("locked.zip/server.devs", "password")]:
        assert rows[name][0] == "00" and reason in rows[name][1], (name, rows[name])
    assert rows["fine.zip/in.zip/server.devs"][0] == rows["twice.zip/server.devs"][0] == "11"

    write({"text.zip": "no zip", "crowd.zip": pack({f".{i}": "" for i in range(20001)})})
    for name, reason in ("text.zip", "not a zip"), ("crowd.zip", "20000"):
        result = run(name)
        assert (result.returncode, result.stdout) == (1, "") and reason in result.stderr


commands.main()
