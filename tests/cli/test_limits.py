"""Passing any limit in the manual is a located error, within a cap on memory and time.

Limits that take seconds or gigabytes to reach are lowered, unless IMMINENT_FULL_LIMITS is set.
"""
import os
import re

import commands
from capped import cli
from commands import write

FULL = bool(os.environ.get("IMMINENT_FULL_LIMITS"))
ECHO = "atomic E { inport in; outport out; init { sigma = 1 }; output { send out } }\n"
SPACE = "space S { size 3, 3; step 1; var v: int; rule { v = 1 }\n%s }"
CELLS = """[top]
components : c
[c]
type : cell
dim : (3,3)
delay : transport
defaultDelayTime : 1
border : wrapped
neighbors : c(0,0)
initialValue : 0
localTransition : r
%s
[r]
rule : %s 1 { t }
"""


def refuses(text, words, *arguments, name="m.devs", **cap):
    message = cli("run", write(name, text), *arguments, status=1, **cap).stderr
    assert re.search(r"^\S+:\d+:\d+: error: .*" + words, message, re.M), message[:600]


def reaches(limit, text, *arguments, words=None, mebibytes=500):
    """At its default value in the full form, and otherwise at a small one."""
    words = words or limit.partition("=")[0]
    if FULL:
        refuses(text, words, *arguments, mebibytes=mebibytes, seconds=40)
    else:
        refuses(text, words, *arguments, "--limit", limit)


def repeat(pattern, count, separator="\n"):
    return separator.join(pattern.replace("#", str(i)).replace("@", str(i + 1))
                          for i in range(count))


def test_size_of_a_model():
    refuses("coupled A(n: int = 1) { if n <= 2000 { component a = A(n + 1) } }", "2000 deep")
    refuses(ECHO + "coupled A { component e[i in 0..10000001] = E() }", "10000000 components")
    refuses("space S { size 20001, 20000; step 1; var v: bool; rule { v = true } }",
            "400000000 cells")
    reaches("components=8000",
            "coupled T(d: int = 60) { if d > 0 { component t[i in 0..2] = T(d - 1) } }",
            mebibytes=2000)
    reaches("couplings=1000",
            ECHO + "coupled A { component e[i in 0..8000] = E(); broadcast e.out -> e.in }",
            mebibytes=2000)


def test_paths_and_messages():
    fan = ECHO + """coupled Fan(d: int) { inport in
        if d == 0 { component e = E(); couple in -> e.in }
        else { component f = Fan(d - 1); couple in -> f.in, f.in } }
      atomic Many { outport out; init { sigma = 1 }; output { for i in 0..30000 { send out } } }
      coupled Top { component m = Many(); component f = Fan(%d); couple m.out -> f.in }"""
    reaches("couplings=1000", fan % 60, words="paths", mebibytes=2000)
    reaches("messages=10000", fan % 10, mebibytes=3000)


def test_endless_code():
    for engine in ("interpret", "native") if FULL else ("interpret",):
        option = ("--engine", engine)
        refuses("fn f(n: int) -> int { return 1 + f(n + 1) }\natomic A { init { sigma = f(0) } }",
                "recursion", *option)
        reaches("iterations=10000", "atomic A { init { while true { } } }", *option)
        reaches("memory=1000000",
                'atomic A { state t: text = "x"; init { while true { t += t } } }', *option,
                mebibytes=4500)
    refuses("coupled A { for i in 0..100000001 { } }", "iterations")


def test_zero_time_loops():
    spin = """atomic Spin { state n: int; init { sigma = 0 }
        internal { for i in 0..%d { n = n * 3 + i }; sigma = 0 } }
      coupled A { component s[i in 0..%d] = Spin() }"""
    for rounds, components in ((0, 1), (0, 3000), (200, 1), (5000, 1), (50000, 1)):
        reaches("micro-steps=1000", spin % (rounds, components), words="zero-time loop")
    for engine in ("interpret", "native"):
        refuses(spin % (50000, 1), "loop of long steps", "--limit", "micro-steps=1000",
                "--engine", engine)


def test_long_steps_at_many_instants_are_no_loop():
    model = write("m.devs", """atomic A { state n: int; state k: int; init { sigma = 0 }
      internal { for i in 0..2000 { n += i }; k += 1; sigma = k % 12 == 0 ? 1 : 0 } }""")
    cli("run", model, "--until", 20, "--limit", "micro-steps=50")


def test_clock():
    refuses("atomic A { init { sigma = 5e9 }; internal { sigma = 5e9 } }", "clock")
    refuses("resolution 1000000000000001\natomic A { }", "resolution")


def test_text():
    refuses("#\n" * (8 << 20) + "atomic A { }", "16 MiB")
    refuses("const c = " + "(" * 201 + "1" + ")" * 201, "200 levels")
    refuses("const c = 1" + " + 1" * 1001, "1000 links")
    refuses("enum E { %s }" % repeat("m#", 10001, ", "), "10000")
    refuses("fn f() {\n%s }" % repeat("let v# = 0", 10001), "10000")
    refuses("coupled A {\n%s }" % repeat("let v# = 0", 1001), "1000")
    refuses(repeat("atomic A# extends A@ { }", 52) + "\natomic A52 { }", "50 others")
    refuses(repeat("const c# = c@", 3000) + "\nconst c3000 = 0", "chain")
    refuses("atomic G<T> { }\n%s\ncoupled A {\n%s }" % (
        repeat("record R# { v: int }", 2001), repeat("component g# = G<R#>()", 2001)), "2000")
    refuses(SPACE % "neighbors (65, 0)", "64 cells")
    refuses(SPACE % "neighbors moore radius 16", "1024 neighbours")
    refuses(SPACE % repeat("zone x == # { v = 2 }", 401), "400 zones")
    for i in range(257):
        write(f"{i}.devs", f'use "{i + 1}.devs"')
    refuses('use "0.devs"', "256")


def test_data_files():
    model = write("m.devs", "atomic A { inport in: int }")
    space = write("s.devs", SPACE % "")
    with open("huge.csv", "wb") as file:
        file.truncate((256 << 20) + 1)
    assert "256 MiB" in cli("run", model, "--input", "huge.csv", status=1).stderr
    assert "256 MiB" in cli("run", space, "--load", "v=huge.csv", status=1).stderr
    write("wide.csv", "time,port,value\n1,in,1" + ",1" * 100000)
    assert "wide.csv:2:" in cli("run", model, "--input", "wide.csv", status=1).stderr
    write("long.csv", "1," * 600000)
    assert "far longer" in cli("run", space, "--load", "v=long.csv", status=1).stderr
    write("far.rle", "4000000000o$" * 1000)
    assert "does not fit" in cli("run", space, "--load", "v=far.rle", status=1).stderr
    assert "1024" in cli("run", space, "--threads", 1025, status=2).stderr


def test_cdpp():
    def refuses_cells(line, value, words):
        refuses(CELLS % (line, value), words, name="m.ma")

    refuses_cells("neighbors : c(0,65)", 1, "64 cells")
    refuses_cells("neighbors : " + " ".join(f"c({i // 40},{i % 40})" for i in range(1025)), 1,
                  "1024 neighbours")
    refuses_cells("in : in\n" + "link : in in@c(1,1)\n" * 5001, 1, "5000")
    refuses_cells("", "{ " + "(" * 151 + "1" + ")" * 151 + " }", "150 levels")
    refuses_cells("", "{ 1" + " + 1" * 901 + " }", "900 links")
    refuses("[top]\ncomponents : s0\n" + repeat("[s#]\ncomponents : s@", 201) + "\n[s201]\n",
            "200 levels", name="m.ma")
    if FULL:
        write("m.inc", "#BeginMacro(m)\n" + "1 " * 5000 + "\n#EndMacro\n")
        refuses("#include(m.inc)\n" + CELLS % ("", "#macro(m) " * 1000), "4000000 words",
                name="m.ma", mebibytes=1000)


commands.main()
