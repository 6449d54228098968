"""Readings of a run's past, time series, dated inputs, and what a sweep makes of its runs."""
import csv
import math
import pathlib
import statistics

from commands import cli, main, write

# Jobs arrive at 2, 4, 6… and leave at 5, 8, 11…
SHOP = """use std
coupled Desk {
  inport in: Job; outport out: Job; outport twice: Job; outport even: real
  component till = FifoProcessor(3)
  couple in -> till.in
  couple till.out -> out, twice
  couple in -> twice
  couple till.out(j) -> even(j.id) when j.id % 2 == 0
}
atomic Boss { state n: int; init { sigma = 4 } internal { n += 1; sigma = 4 } }
coupled Shop {
  component g = Generator(2)
  component desk = Desk()
  component meter = Transducer(20)
  component sink = Sink()
  component boss = Boss()
  component extra = Generator(1) while boss.n == 1
  component p[i in 0..2] = Generator(5)
  component s = Source(1)
  couple g.out -> desk.in, meter.arrived
  couple desk.out -> meter.solved, sink.in
}
"""


def rows(*arguments, **options):
    return list(csv.DictReader(cli(*arguments, **options).stdout.splitlines()))


def check_measures(expected, *flags):
    measures = [word for text in expected for word in ("--measure", text)]
    row, = rows("sweep", write("shop.devs", SHOP), *flags, *measures)
    for text, value in expected.items():
        found = float(row[text])
        assert math.isclose(found, value) or math.isnan(found) and math.isnan(value), (text, found)


def test_ports_and_averages_over_time():
    for formalism in "parallel", "classic":
        check_measures({
            "len(desk.till.out)": 3, "len(desk.twice)": 9, "sum(desk.even)": 2, "len(p.out)": 4,
            "mean(times(desk.out) - desk.out.born)": 4, "sd(times(desk.out))": 3,
            "median(desk.out.id)": 2, "count(g.out.id > len(desk.out))": 3,
            "time_mean(desk.till.phase == busy)": 10 / 12, "time_max(len(desk.till.waiting))": 2,
            "time_mean(len(desk.till.waiting))": 8 / 12, "time_min(boss.sigma - boss.e)": 0,
            "time_mean(boss.e)": 2, "time_mean(now * now)": 48, "time_mean(extra.sent)": 1.5,
            "extra.sent": math.nan, "now > 0 ? extra.sent : 0": math.nan,
            "max(meter.loss)": math.nan, "len(meter.loss) > 0 ? max(meter.loss) : 7": 7,
        }, "--until", 12, "--formalism", formalism)


def test_a_warm_up_includes_its_end():
    for engine in "interpret", "native":
        check_measures({"sink.total": 4, "len(desk.out) / (now - warmup)": 1 / 3,
                        "mean(meter.throughput)": 1 / 3, "mean(meter.turnaround)": 6.5,
                        "time_min(len(desk.till.waiting))": 1},
                       "--until", 20, "--warmup", 8, "--engine", engine)


def test_a_model_may_have_the_new_names():
    cli("test", write("own.devs", """use std
        fn times(a: int, b: int) -> int { return a * b }
        atomic Own(warmup: real = 9) extends Sink { state warming_up: bool = true }
        test "t" for Own() { at 1 send in; expect total == times(1, 1); expect warmup == 9 }"""))


def test_stop_conditions_without_a_value():
    check_measures({"now": 11}, "--stop", "max(desk.out.id) > 2")
    check_measures({"now": 3}, "--stop", "max(desk.out.id) > 2 or now >= 3")


def test_each_nan_says_why():
    for flags, reason in (("--until 12", "ends at 12, before “meter” has its next event at 20"),
                          ("--until 30 --warmup 25", "only during the warm-up, which ends at 25")):
        result = cli("sweep", write("shop.devs", SHOP), *flags.split(), "--replications", 2,
                     "--summary", "--measure", "m=mean(meter.turnaround)")
        assert "m,0,0,,,,\n" in result.stdout
        assert "no value in 2 of 2 runs" in result.stderr and reason in result.stderr


def test_varying_by_path():
    model = write("shop.devs", SHOP + """experiment "e" for Shop() {
        vary p[*].period in [2, 3]; vary s.gap from 2 to 4 by 2; until 12
        measure n = len(p.out) + 100 * len(s.out) }""")
    assert [(row["p[*].period"], row["s.gap"], row["n"]) for row in rows("sweep", model)] == [
        ("2", "2", "612"), ("2", "4", "312"), ("3", "2", "608"), ("3", "4", "308")]
    runs = rows("sweep", model, "--vary", "p[1].period=1:2", "--until=12", "--measure=n=len(p.out)")
    assert [row["n"] for row in runs] == ["14", "8"]
    assert "no “p[7].period”" in cli("sweep", model, "--vary", "p[7].period=1", status=1).stderr
    for path in "p.period", "g.perod", "p[.period":
        cli("sweep", model, "--vary", path + "=1", status=2)


def test_time_series():
    model = write("shop.devs", SHOP)
    watch = "--until", 9, "--every", 4, "--watch", "n=len(desk.out)"
    assert cli("run", model, *watch, "--watch", "x=extra.phase").stdout == (
        "time,n,x\n0,0,nan\n4,0,active\n8,2,nan\n")
    assert cli("sweep", model, *watch, "--stop", "now > 4", "--measure", "end=now").stdout == (
        "replication,seed,time,n,end,error\n1,1,0,0,5,\n1,1,4,0,5,\n")
    assert cli("sweep", model, *watch, "--replications", 2, "--summary").stdout.endswith(
        "4,n,2,0,0,0,0,0\n8,n,2,0,2,0,2,2\n")
    for command in "run", "sweep":
        for flags in "--watch now", "--watch now --every 0", "--watch time=now --every 1":
            cli(command, model, "--until", 1, *flags.split(), status=2)


DICE = """atomic Dice(shift: real = 0) { state x: real; init { x = shift + exponential(1) } }
experiment "e" for Dice() { vary shift in [1, 3]; precision 0.1; replications 400
  measure y = x }"""


def test_precision_stops_at_the_first_narrow_interval():
    model = write("dice.devs", DICE)
    runs = rows("sweep", model, "--threads", 1)
    assert runs == rows("sweep", model, "--threads", 7)
    values = [float(row["y"]) for row in runs if row["shift"] == "1"]

    def share(n):  # Student's t is between 1.96 and 2.03 from 36 degrees of freedom on.
        return statistics.stdev(values[:n]) / math.sqrt(n) / statistics.mean(values[:n])
    assert 36 < len(values) < 400 and 1.96 * share(len(values)) <= 0.1
    assert all(2.03 * share(n) > 0.1 for n in range(37, len(values)))
    assert "did not reach" in cli("sweep", model, "--precision", "1%", "--replications", 12).stderr


def test_a_measure_without_values_does_not_lack_precision():
    said = cli("sweep", write("shop.devs", SHOP), "--until", 1, "--measure", "mean(desk.even)",
               "--measure", "now", "--precision", "5%", "--replications", 10).stderr
    assert "has no value" in said and "did not reach" not in said, said


def test_watches_alone_are_plotted():
    cli("sweep", write("shop.devs", SHOP), "--until", 9, "--every", 3, "--watch", "sink.total",
        "--plot", "series.svg")
    assert "<path" in pathlib.Path("series.svg").read_text()


def test_chance_cancels_in_paired_differences():
    row, = rows("sweep", write("dice.devs", DICE), "--versus", "shift=1.0")
    assert row["shift"] == "3" and math.isclose(float(row["mean"]), 2) and float(row["sd"]) < 1e-9


ECHO = """use std
record Stamp { time: real, note: text = "none" }
coupled Echo {
  inport a: Job; inport b: Segment; inport c: int; inport d: Stamp
  outport a: Job; outport b: Segment; outport c: int; outport d: Stamp
  couple a -> a; couple b -> b; couple c -> c; couple d -> d
}"""


def echo(text, *flags, status=0):
    return cli("run", write("echo.devs", ECHO), "--input", write("in.csv", text), *flags,
               status=status)


def test_a_column_for_each_field():
    whole = 'time,port,value\n1,a,Job(3)\n2,b,"Segment(1, 2)"\n3,c,7\n4,d,"Stamp(5, ""=a,b"")"\n'
    columns = echo(whole, "--columns").stdout
    assert columns.startswith("time,port,value,id,size,priority,born,slope,value.time,note\n"
                              "1,a,,3,1,0,0,,,\n2,b,1,,,,,2,,\n3,c,7,")
    assert echo(columns).stdout == echo(whole).stdout
    assert "id: 4, size: 1, priority: 2" in echo("Time;Port;Priority;Size;ID\n1;a;2;;4").stdout
    assert "“size”" in echo("time,port,id,sise\n1,a,1,2\n").stderr


def test_dates_as_spreadsheets_save_them():
    def dated(times, *flags, status=0):
        return echo("time;port;value\n" + "".join(f"{time};c;1\n" for time in times),
                    "--time-unit", "minutes", *flags, status=status)

    for times, flags, expected in (
            (["2024-03-01", "2024/2/28 11:59:30,6 PM"], [], ["0", "1440.49"]),
            (["2026-03-29T01:30+01:00", "2026-03-29 03:00:00+0200", "20260329T0200Z"], [],
             ["0", "30", "90"]),
            (["8:30", "25:00:00", "12:15 AM"], ["--start", "0:00"], ["15", "510", "1500"]),
            (["2026-01-01 09:00"], ["--start", "2025-12-31"], ["1980"])):
        assert [line.split(",")[0] for line in dated(times, *flags).stdout.split()[1:]] == expected
    for wrong in ("03/01/2026 8:00", "2026-02-29", "2026-03-01 24:01", "8:00", "5",
                  "2026-03-01T08:00Z"):
        assert "in.csv:3:1: error" in dated(["2026-03-01 08:00", wrong], status=1).stderr
    assert "number for a date" in dated(["46082,9986"]).stderr
    assert "before the start" in dated(["8:00"], "--start", "9:00", status=1).stderr
    assert "--time-unit" in echo("time,port,value\n8:00,c,1\n", status=1).stderr
    assert echo("date,time,port,value\n2026-03-01,23:00,c,1\n2026-03-02,1:00,c,2\n",
                "--time-unit", "hours").stdout.endswith("0,c,1\n2,c,2\n")
    flags = "sweep", "echo.devs", "--input", "in.csv", "--measure", "t=max(times(c))"
    assert rows(*flags, "--time-unit", "hours")[0]["t"] == "2"
    assert not cli(*flags, status=1).stdout


def test_the_form_is_varied_and_costs_are_measured():
    model = write("ring.devs", """space Ring(k: int = 1) {
  size 8; border wrap; step 1; var u: int
  rule { u += k }
}
experiment "costs" for Ring() {
  vary form in ["modular", "fast"]
  vary k in [1, 2]
  until 10
  measure messages = run_messages
  measure seconds = run_seconds
  measure total = sum(u)
}""")
    found = list(csv.DictReader(cli("sweep", model, "--engine", "interpret").stdout.splitlines()))
    # Each of 8 cells tells 2 neighbours of each of 10 changes. One atomic model tells nobody.
    assert [(row["k"], row["form"], row["messages"], row["total"]) for row in found] == [
        ("1", "modular", "160", "80"), ("1", "fast", "0", "80"),
        ("2", "modular", "160", "160"), ("2", "fast", "0", "160")]
    assert all(float(row["seconds"]) > 0 for row in found)
    assert "write ==" in cli("sweep", model, "--stop", "k = 2", status=2).stderr
    assert "8x8" in cli("sweep", model, "--vary", "form=quick", status=2).stderr


main()
