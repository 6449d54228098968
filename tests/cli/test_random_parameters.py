"""Parameters that draw. The reference is the same expression, written where it is read."""
import csv
import datetime
import heapq
import pathlib

from commands import MODELS, cli, main, write

ENGINES = ("interpret", "native")
READER = """
atomic Reader(m: real, i: int, x: random {type} = {default}) {{
  outport out: {type}
  state value: {type}
  fn twice() -> real {{ return 2 * m }}
  init {{ sigma = 1 }}
  output {{ send out(value) }}
  internal {{ value = {read}; sigma = 1 + uniform(0, 1) }}
}}
"""
ARGUMENTS = ["7", "m + i", "exponential(m)", "triangular(0, i, twice())", "randint(1, 6)",
             "m + exponential(i + 1) * uniform(0, 1)", "exponential(now < 3 ? 1 : twice())",
             "bernoulli(0.5) ? [m, 3][i] : noise()", "weighted([1, m, 2])"]


def outputs(*arguments):
    return [(row["port"], row["value"])
            for row in csv.DictReader(cli("run", *arguments).stdout.splitlines())]


def test_a_read_is_the_argument_written_in_its_place():
    def model(is_inlined):
        lines = ["fn noise() -> real { return normal(0, 1) }"]
        for k, argument in enumerate(ARGUMENTS):
            lines.append(READER.format(type="real", default=0, read=argument if is_inlined else "x")
                         .replace("Reader", f"Reader{k}"))
        lines.append("coupled Top(m: real = 2.5) {\n fn twice() -> real { return 2 * m }")
        for k, argument in enumerate(ARGUMENTS):
            lines.append(f"outport out{k}: real\n"
                         f"component r{k}[i in 0..2] = Reader{k}(m, i, {argument})\n"
                         f"for i in 0..2 {{ couple r{k}[i].out -> out{k} }}")
        return write(f"{is_inlined}.devs", "\n".join(lines) + "}")

    flags = ("--until", 12, "--change", "6:m=4")
    expected = outputs(model(True), "--engine", "interpret", *flags)
    assert len({value for _, value in expected}) > 50, expected
    for engine in ENGINES:
        assert outputs(model(False), "--engine", engine, *flags) == expected, engine


def test_it_is_passed_on_and_set():
    top = READER.format(type="real", default="uniform(0, m)", read="x") + """
atomic Heir(y: random real) extends Reader(1, 0, y + 1) {}
coupled Middle(x: random real) {
  outport out: real
  component r = Heir(x * 2)
  couple r.out -> out
}
coupled Top(mean_gap: real = 3, x: random real = 5) {
  outport out: real
  component middle = Middle(x)
  couple middle.out -> out
}"""
    write("top.devs", top)
    write("flat.devs", top.replace("value = x", "value = exponential(3) * 2 + 1"))
    flags = ("--until", 9, "--engine", "interpret")
    expected = outputs("flat.devs", *flags)
    assert {value for _, value in outputs("top.devs", *flags)} == {"0", "11"}
    for setting in ("x=exponential(3)", "middle.x=exponential(mean_gap)",
                    "middle.r.y=2 * exponential(mean_gap)"):
        assert outputs("top.devs", "--set", setting, *flags) == expected, setting
    assert outputs("top.devs", "--set", "middle.x=mean_gap", "--change", "4:mean_gap=10",
                   *flags)[-1] == ("out", "21")
    swept = cli("sweep", "top.devs", "--until", 9, "--vary", "x=1,uniform(4, 4),1 + randint(2, 2)",
                "--measure", "last=max(out)").stdout
    assert [(row["x"], row["last"]) for row in csv.DictReader(swept.splitlines())] == [
        ("1", "3"), ("uniform(4, 4)", "9"), ("1 + randint(2, 2)", "7")], swept
    swept = cli("sweep", "top.devs", "--until", 9, "--measure", "last=max(out)",
                "--vary", "middle.x=1,uniform(mean_gap, mean_gap)", "--vary", "mean_gap=4,5").stdout
    assert [row["last"] for row in csv.DictReader(swept.splitlines())] == ["3", "3", "9", "11"]
    assert "“gap” is not declared" in cli("sweep", "top.devs", "--vary", "middle.x=mean_gap,gap",
                                          "--measure", "now", status=2).stderr


FAMILY = """use std
coupled Shop(m: real = 2) {
  outport out: Job
  component door = Source(10, jobs: 1)
  component desk = choose { drawn: Station(uniform(m, 2 * m)), fixed: Processor(m) }
  couple door.out -> desk.in
  couple desk.out -> out
}
"""


def test_families_and_simplifications():
    swept = cli("sweep", write("family.devs", FAMILY), "--vary", "prunings",
                "--vary", "desk.service=1:2", "--measure", "end=max(times(out))").stdout
    assert [row["end"] for row in csv.DictReader(swept.splitlines())] == ["11", "11", "12", "12"]
    flags = ("--choose", "desk=drawn", "--set", "m=3")
    plain = write("plain.devs", cli("prune", "family.devs", "--plain", *flags).stdout)
    assert cli("run", plain).stdout == cli("run", "family.devs", *flags).stdout
    write("lump.devs", FAMILY + 'simplification "s" for Shop() {\n'
          "component door; vary desk.service in [1, 2] }")
    assert "10:22: error: A simplification can vary only the root’s parameters" in cli(
        "check", "lump.devs", status=1).stderr


def test_other_arguments_need_no_other_code():
    write("one.devs", READER.format(type="text", default='text(randint(7, 7)) + "!"', read="x")
          + "coupled Top { outport out: text; component r = Reader(1, 1); couple r.out -> out }")
    flags = ("one.devs", "--until", 4, "--engine", "native")
    assert outputs(*flags)[-1] == ("out", "7!")
    compiled = set(pathlib.Path().rglob("*.so"))
    assert compiled and outputs(*flags, "--set", 'r.x="a"')[-1] == ("out", "a")
    assert set(pathlib.Path().rglob("*.so")) == compiled


def test_a_cell_draws_from_its_own_stream():
    space = """space Field(x0: random real = uniform(1, 2) + 1) {{
  size 6, 4; step 1; var u: real; outport out <- u everywhere
  rule {{ u = {} }}
}}"""
    expected = outputs(write("a.devs", space.format("uniform(1, 2) + 1")), "--until", 2,
                       "--engine", "interpret")
    assert len(set(expected)) >= 48
    for engine in ENGINES:
        assert outputs(write("b.devs", space.format("x0")), "--until", 2,
                       "--engine", engine) == expected


def test_the_call_centre_replays_its_log():
    log = MODELS / "queues/calls.csv"
    free, waits = [0] * 4, []
    for row in csv.DictReader(log.read_text().splitlines()):
        since = datetime.datetime.fromisoformat(row["time"]) - datetime.datetime(2026, 3, 2, 8)
        arrival = since.total_seconds() / 60
        waits.append(max(free[0] - arrival, 0))
        heapq.heapreplace(free, arrival + waits[-1] + 4)
    watched = cli("run", MODELS / "queues/25-call-centre.devs", "--input", log,
                  "--time-unit", "minutes", "--start", "2026-03-02T08:00", "--set", "replay=true",
                  "--set", "desk.service=4", "--set", "lines=1000", "--until", 1000,
                  "--every", 1000, "--watch", "wait=desk.mean_wait", "--watch", "n=answered.total")
    last = list(csv.DictReader(watched.stdout.splitlines()))[-1]
    assert int(last["n"]) == len(waits) and sum(waits) > 0, last
    assert abs(float(last["wait"]) - sum(waits) / len(waits)) < 1e-6, last


def test_mistakes():
    for text, status, message in [
        ("atomic A(x: random real = 1) { outport o: real; output { send o(x) } }", 1,
         "“x” is random, so reading it draws a random number. The output block"),
        ("atomic A(x: random int = 1) { inport i[x] }", 1, "“x” is random"),
        ("fn f(x: random real) {}", 1, "Only a parameter of a model can be random."),
        ("atomic A(x: random = 1) {}", 1, "as in “random real”"),
        ("atomic A(x: random int = uniform(0, 1)) {}", 1, "type real, but int is needed"),
        ("atomic A(x: random real = y + uniform(0, 1), y: real = 1) {}", 1, "“y” is not one"),
        ("atomic A(x: real) {}\ncoupled C { component a = A(2 * uniform(0, 1)) }", 0,
         "2:29: warning: This is drawn once, before the run, so “x” stays the same throughout. "
         "For a new draw each time, declare it as “x: random real”"),
        ("use std\ncoupled C(t: random real = 1) { component p = Processor(t) }", 0,
         "use a Source or a Station"),
    ]:
        said = cli("check", write("bad.devs", text), status=status).stderr
        assert message in said, (text, said)
    old = "record random { n: int }\natomic A(x: random = random(1)) { state y: random }"
    assert cli("check", write("old.devs", old)).stderr == ""
    write("late.devs", "use std\ncoupled C(m: real = -1) { component s = Source(exponential(m)) }")
    for engine in ENGINES:
        said = cli("run", "late.devs", "--engine", engine, status=1).stderr
        assert "late.devs:2:48: error: In “s” at time 0: exponential(mean) needs" in said, said


main()
