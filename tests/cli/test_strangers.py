"""A model from a stranger is kept to its own files. Every file here is made by the test."""
import os
import re
import tempfile
from pathlib import Path

import commands
from capped import cli
from commands import write

SECRET = "swordfish"
SPACE = 'space S { size 2, 1; step 1; var v: int; rule { v = v }\n load v from "%s" }'
CELLS = """[top]
components : c
[c]
type : cell
dim : (2,2)
delay : transport
defaultDelayTime : 1
border : wrapped
neighbors : c(0,0)
initialValue : 0
localTransition : r
%s
[r]
rule : 1 1 { t }
"""
CDPP_READS = (CELLS % "initialCellsValue : %s", CELLS % "initialMapValue : %s",
              "#include(%s)\n" + CELLS % "initialRowValue : 0 #macro(m)")


def enter_empty_folder():
    os.chdir(tempfile.mkdtemp(dir=os.environ["XDG_CACHE_HOME"]))


def refusal(name, text):
    result = cli("run", write(name, text), "--until", 1, status=1)
    assert SECRET not in result.stdout + result.stderr, result.stderr
    assert "error: " in result.stderr
    return result.stderr


def test_use_takes_only_models_by_a_relative_path():
    enter_empty_folder()
    write("parts.devs", "atomic Part { }")
    write("notes.txt", SECRET + " {")
    cli("check", write("in/m.devs", 'use "../parts.devs"\natomic A { }'))
    assert "path from" in refusal("in/m.devs", f'use "{os.path.abspath("parts.devs")}"')
    os.symlink("../notes.txt", "in/link.devs")
    for name in ("../notes.txt", "link.devs"):
        assert "Only a .devs" in refusal("in/m.devs", f'use "{name}"')
    refusal("in/m.devs", 'use "../notes.txt\\u{0}.devs"')


def test_load_takes_only_grids_below_the_model():
    enter_empty_folder()
    for name in ("outside.csv", "in/below/grid.csv", "in/key.pem", "in-too/grid.csv"):
        write(name, "7,8\n")
    cli("run", write("in/m.devs", SPACE % "below/grid.csv"), "--until", 1)
    os.symlink("../outside.csv", "in/link.csv")
    os.symlink("key.pem", "in/key.csv")
    os.symlink("../in-too", "in/door")
    for name in ("../outside.csv", "below/../../outside.csv", "..\\\\outside.csv", "link.csv",
                 os.path.abspath("outside.csv"), "key.pem", "key.csv", "door/grid.csv"):
        refusal("in/m.devs", SPACE % name)


def test_messages_quote_nothing_from_a_file_that_is_no_grid():
    enter_empty_folder()
    for extension in ("txt", "csv", "rle", "asc", "png"):
        for text in (f"{SECRET}\n", f"1,{SECRET}\n", f"x,value\n{SECRET},1\n", f"ncols {SECRET}\n"):
            refusal("m.devs", SPACE % write(f"notes.{extension}", text))


def test_cdpp_shows_no_other_kind_of_file():
    enter_empty_folder()
    text = f"{SECRET}\n(0,0) = {SECRET}\n"
    write("notes.txt", text)
    write("in/notes.txt", text)
    os.symlink("../notes.txt", "in/link.val")
    write("in/good.val", "(0,0) = 1\n")
    cli("run", write("in/m.ma", CDPP_READS[0] % "good.val"), "--until", 1)
    for model in CDPP_READS:
        for name in ("../notes.txt", "notes.txt", "link.val", os.path.abspath("notes.txt")):
            refusal("in/m.ma", model % name)
    os.symlink("../notes.txt", "in/m.pal")
    result = cli("import", write("in/m.ma", CELLS % ""))
    assert SECRET not in result.stdout + result.stderr


def test_pipes_and_folders_are_not_opened():
    enter_empty_folder()
    for make, stem in ((os.mkfifo, "pipe"), (os.mkdir, "folder")):
        for extension in ("devs", "csv", "val"):
            make(f"{stem}.{extension}")
        assert "not a regular file" in refusal("m.devs", f'use "{stem}.devs"')
        assert "not a regular file" in refusal("m.devs", SPACE % f"{stem}.csv")
        for model in CDPP_READS:
            assert "not a regular file" in refusal("m.ma", model % f"{stem}.val")


def test_the_c_library_is_out_of_reach():
    enter_empty_folder()
    for name in ("system", "fopen", "imm_support"):
        refusal("m.devs", 'atomic A { init { %s("made") } }' % name)
    assert os.listdir() == ["m.devs"]


def test_text_stays_text_in_the_generated_c():
    """If any of these got out of its string or comment, the C would not compile."""
    enter_empty_folder()
    texts = ('"); #error out', "*/\n#error out\n/*", "\r#error out", "??/", "\\", "%s%n",
             "*\\\n/ #error out", "*??/\n/ #error out")
    spelled = [re.sub(r'["\\]', r"\\\g<0>", text).replace("\n", "\\n").replace("\r", "\\r")
               for text in texts]
    sends = "\n".join(f'send out("{text}") # {text}' for text in spelled)
    model = write("*/\n#error out\n.devs", f"""# */ #error out \\
      fn system(asm: int) -> int {{ return asm + 1 }}
      space __attribute__ {{ size 2; step 1; var goto: int # */ #error out ??/
        rule {{ if goto > 5 {{ fail("{spelled[1]}") }}; goto = system(goto) }} }}
      atomic main {{ outport out: text; state __LINE__: int
        init {{ sigma = system(__LINE__) }}
        output {{ {sends}
        }} }}
      coupled Top {{ outport out: text
        component s = __attribute__(); component m = main(); couple m.out -> out }}""")
    before = sorted(Path().rglob("*"))
    outputs = [cli("run", model, "--until", 2, "--engine", engine).stdout
               for engine in ("interpret", "native")]
    assert outputs[0] == outputs[1] and outputs[0].count("#error out") == 5
    assert sorted(Path().rglob("*")) == before


commands.main()
