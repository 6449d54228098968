"""What the flags that write files may replace, and what happens when writing fails."""
import os
import pathlib
import resource
import signal
import stat
import subprocess

from commands import CLI, MODELS, cli, main, write

CLOCK = """atomic Clock {
  inport in: int
  outport out: int
  phases active
  init { hold active for 1 }
  output { send out(1) }
  internal { hold active for 1 }
}
test "ticks" for Clock { at 1 expect out(1); until 1 }
"""
SPACES = """space Other { size 2, 1; step 1; var u: int; load u from "other.csv"; rule { u = u } }
space Field { size 2, 1; step 1; var u: int; load u from "field.csv"; rule { u = u } }
"""
LUMP = ("lump", MODELS / "simplification/10-server.devs", "--component", "server", "--until", 200,
        "--replications", 2)


def set_up():
    write("clock.devs", CLOCK)
    write("silent.devs", CLOCK.replace("output { send out(1) }", ""))
    write("spaces.devs", SPACES)
    write("user.devs", 'use "clock.devs"\ncoupled User { component c = Clock() }\n')
    write("old.MA", "[top]\n")
    write("in.csv", "time,port,value\n1,in,3\n")
    for name in "other.csv", "field.csv", "loaded.csv":
        write(name, "1,2\n")


def snapshot():
    return {path: path.read_bytes() for path in pathlib.Path().iterdir() if path.is_file()}


def refused(*arguments):
    before = snapshot()
    result = cli(*arguments, status=2)
    assert snapshot() == before and result.stdout == "", arguments
    return result.stderr


def launch(*arguments, size_limit=resource.RLIM_INFINITY, **streams):
    return subprocess.run(
        [CLI, *map(str, arguments), "--engine", "interpret"], stderr=subprocess.PIPE, text=True,
        timeout=60, **{"stdout": subprocess.DEVNULL, **streams},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size_limit, size_limit)))


def test_no_result_replaces_a_model():
    os.symlink("silent.devs", "link.xml")
    os.symlink("silent.devs", "link.svg")
    os.link("clock.devs", "hard.csv")
    for name in "silent.devs", "./clock.devs", "old.MA", "link.xml":
        for flag in "--junit", "--tap":
            assert "is a model" in refused("test", flag, name, "clock.devs")
        assert "is a model" in refused("export", "clock.devs", "--what", "c", "-o", name)
    assert "is a model" in refused("sweep", MODELS / "queues/10-mm1.devs", "--plot", "link.svg")
    assert "would be lost" in refused("run", "user.devs", "--until", 1, "--trace", "hard.csv")


def test_no_result_replaces_an_input():
    spelled = f"../{pathlib.Path.cwd().name}/in.csv"
    assert "inputs" in refused("run", "clock.devs", "--until", 1, "--input", "in.csv", "--trace",
                               spelled)
    for grid in "field.csv", "other.csv", "loaded.csv":
        for command, flag in ("run", "--trace"), ("export", "-o"):
            assert "inputs" in refused(command, "spaces.devs", "--until", 1, "--load",
                                       "u=loaded.csv", flag, grid)


def test_a_model_replaces_an_earlier_one_but_not_its_source():
    write("lumped.devs", CLOCK)
    cli(*LUMP, "-o", "lumped.devs")
    assert "Clock" not in pathlib.Path("lumped.devs").read_text()
    for source in "user.devs", "clock.devs":
        assert "part of the model" in refused("lump", "user.devs", "--component", "c", "-o", source)


def test_two_outputs_are_two_files():
    os.symlink("report", "alias")
    assert "a file each" in refused("test", "clock.devs", "--tap", "./report", "--junit", "alias")
    cli("test", "clock.devs", "--tap", "/dev/null", "--junit", "/dev/null")
    with open("both.csv", "w") as both:
        result = launch("run", "clock.devs", "--until", 1, "--trace", "both.csv", stdout=both)
    assert result.returncode == 2 and "already takes" in result.stderr


def test_an_extension_is_honoured_or_refused():
    for what, name in ("lattice", "u.tif"), ("formal", "f.html"), ("c", "c.png"), ("c", "c.devs"):
        assert name in refused("export", "spaces.devs", "--until", 1, "--what", what, "-o", name)
    assert ".tap" in refused("test", "clock.devs", "--tap", "results.xml")
    assert ".devs" in refused(*LUMP, "-o", "lumped.ma")
    for name in "code.h", "code.txt", "code":
        cli("export", "clock.devs", "--what", "c", "-o", name)
        assert pathlib.Path(name).read_text() == cli("export", "clock.devs", "--what", "c").stdout


def test_links_and_modes_stay():
    for name, start, *command in (
            ("t.csv", "time,", "run", "clock.devs", "--until", 1, "--trace"),
            ("t.svg", "<?xml", "export", "clock.devs", "-o"),
            ("t.tap", "TAP", "test", "clock.devs", "--tap")):
        target = pathlib.Path("real", name)
        target.parent.mkdir(exist_ok=True)
        os.symlink(target, name)
        cli(*command, name)
        target.write_text("old")
        target.chmod(0o646)
        cli(*command, name)
        assert os.path.islink(name) and target.read_text().startswith(start)
        assert stat.S_IMODE(target.stat().st_mode) == 0o646


def test_pipes_and_devices_are_written_in_place():
    os.mkfifo("pipe.csv")
    reader = os.open("pipe.csv", os.O_RDONLY | os.O_NONBLOCK)
    cli("run", "clock.devs", "--until", 2, "--trace", "pipe.csv")
    assert os.read(reader, 9999).count(b",internal,") == 2 and pathlib.Path("pipe.csv").is_fifo()
    with open("log", "w") as log:
        assert launch("test", "clock.devs", "--tap", "/dev/stdout", stdout=log).returncode == 0
    lines = pathlib.Path("log").read_text().splitlines()
    assert (lines[0][:2], lines[1], lines[-1]) == ("ok", "TAP version 13", "1 passed, 0 failed")


def test_an_endless_run_ends_when_it_cannot_write():
    write("kept.csv", "old")
    before = snapshot()
    result = launch("run", "clock.devs", "--trace", "kept.csv", size_limit=100_000)
    assert result.returncode == 1 and "limit on a file’s size" in result.stderr
    result = launch("run", "clock.devs", "--trace", "/dev/full")
    assert result.returncode == 1 and "disk is full" in result.stderr
    for command in (("run", "clock.devs", "--trace", "kept.csv"), ("run", "silent.devs"),
                    ("test", "clock.devs"), ("export", "clock.devs", "--what", "c")):
        with open("/dev/full", "w") as full:
            result = launch(*command, stdout=full)
        assert result.returncode == 1 and "disk is full" in result.stderr, result
        assert result.stderr.count("\n") == 1, result
    reader, writer = os.pipe()
    os.close(reader)
    result = launch("run", "clock.devs", "--trace", "kept.csv", stdout=writer)
    assert (result.returncode, result.stderr) == (-signal.SIGPIPE, "")
    assert snapshot() == before


main(set_up)
