"""The catalogues are complete, and a language changes words but never numbers. Prints TAP."""
import functools
import gettext
import json
import os
import pathlib
import re
import subprocess

import commands

CLI = pathlib.Path(os.environ["IMMINENT_CLI"]).resolve()
ROOT = pathlib.Path(__file__).resolve().parents[2]
LOCALES = {"es": "es_ES.UTF-8", "fr": "fr_FR.UTF-8"}
SOURCES = ["src/**/*.[ch]", "ui/**/*.ui", "data/*.in", "data/*.xml"]
KEYWORDS = ["_", "N_", "C_:1c,2", "NC_:1c,2", "g_dngettext:2,3"]

SCALE = """
atomic Scale(factor: real = 0.5) {
  inport in: real
  outport out: real
  state level: real = 1234.5
  external { on in(v) { level += v * factor }; sigma = 0.25 }
  output { send out(level) }
  internal { passivate }
}
"""
RAMP = """
space Ramp {
  size 2, 1
  step 1
  var u: real
  init { u = 1000.25 + x / 2 }
  rule { u = u }
}
"""
RUN_SCALE = ["scale.devs", "--set", "factor=1.5", "--input", "in.csv", "--until", "2.5"]


def call(*command, status=0, env=None):
    result = subprocess.run(command, capture_output=True, encoding="utf-8", env=env)
    assert result.returncode == status, result.stderr
    return result


def in_locale(name, *command, status=0):
    env = dict(os.environ, LC_ALL=name, LOCPATH=os.path.abspath("locales"), LANGUAGE="")
    return call(*command, status=status, env=env)


def build_locales():
    os.mkdir("locales")
    jobs = [subprocess.Popen(["localedef", "-i", name.split(".")[0], "-f", "UTF-8",
                              f"locales/{name}"]) for name in LOCALES.values()]
    assert not any([job.wait() for job in jobs]), "localedef needs the package “locales”"


@functools.cache
def template():
    """Made from every source, so that it does not depend on POTFILES being right."""
    paths = [path.relative_to(ROOT) for pattern in SOURCES for path in ROOT.glob(pattern)]
    call("xgettext", "--from-code=UTF-8", "--add-location=file", "--directory", ROOT,
         "--output=fresh.pot", *(f"--keyword={keyword}" for keyword in KEYWORDS), *paths)
    return pathlib.Path("fresh.pot")


def in_every_locale(observe):
    """What `observe` gives under C, which it must also give in the other locales."""
    plain = observe("C")
    for name in LOCALES.values():
        assert observe(name) == plain, name
    return plain


def test_potfiles_lists_the_sources_with_messages():
    locations = re.findall(r"^#: (.*)", template().read_text("utf-8"), re.MULTILINE)
    marked = set(" ".join(locations).split())
    listed = set((ROOT / "po/POTFILES").read_text().split())
    assert marked and marked <= listed, f"not in po/POTFILES: {sorted(marked - listed)}"
    gone = [path for path in listed if not (ROOT / path).exists()]
    assert not gone, f"in po/POTFILES, but gone: {gone}"


def test_catalogues_are_valid_and_complete():
    languages = (ROOT / "po/LINGUAS").read_text().split()
    assert set(LOCALES) <= set(languages)
    for language in languages:
        catalogue = ROOT / f"po/{language}.po"
        call("msgfmt", "--check", "--output-file", os.devnull, catalogue)
        # It fails on a message that is missing, untranslated or fuzzy.
        call("msgcmp", "--no-fuzzy-matching", catalogue, template())


def test_the_locales_have_a_decimal_comma():
    for name in LOCALES.values():
        assert in_locale(name, "locale", "decimal_point").stdout == ",\n"


def test_errors_are_translated():
    message = "There is no model “%s”."
    pathlib.Path("bad.devs").write_text("use std\ncoupled C { component a = Zzz() }")
    assert message % "Zzz" in in_locale("C", CLI, "check", "bad.devs", status=1).stderr
    for language, name in LOCALES.items():
        catalogue = gettext.translation("imminent", CLI.parent / "po", [language])
        translated = catalogue.gettext(message)
        errors = in_locale(name, CLI, "check", "bad.devs", status=1).stderr
        assert translated != message and translated % "Zzz" in errors, errors
        assert errors.startswith("bad.devs:2:27: error: "), errors


def test_outputs():
    outputs = in_every_locale(lambda name: in_locale(name, CLI, "run", *RUN_SCALE).stdout)
    assert outputs == f"time,port,value\n{1.5 + 0.25},out,{1234.5 + 2.5 * 1.5}\n", outputs


def test_dump():
    arguments = ["run", "ramp.devs", "--until", "1", "--dump", "u"]
    cells = in_every_locale(lambda name: in_locale(name, CLI, *arguments).stdout)
    assert cells == "x,y,z,value\n0,0,0,1000.25\n1,0,0,1000.75\n", cells


def test_stats():
    def counts(name):
        stats = json.loads(in_locale(name, CLI, "run", *RUN_SCALE, "--stats").stderr)
        assert stats.pop("setup_s") > 0 and stats.pop("run_s") >= 0
        return stats

    assert in_every_locale(counts)["internal"] == 1


def test_traces():
    def trace(path, name):
        in_locale(name, CLI, "run", *RUN_SCALE, "--trace", path)
        return pathlib.Path(path).read_bytes()

    for path in ("trace.csv", "trace.jsonl", "trace.vcd"):
        assert b"1238.25" in in_every_locale(functools.partial(trace, path)), path


def test_picture():
    def picture(name):
        in_locale(name, CLI, "export", "pair.devs", "--output", "pair.svg")
        return pathlib.Path("pair.svg").read_bytes()

    # This diagram has no words but the model's own.
    pair = "coupled Pair { component a = Scale(); component b = Scale(); couple a.out -> b.in }"
    pathlib.Path("pair.devs").write_text(SCALE + pair)
    assert re.search(rb"\d\.\d+ \d+\.\d", in_every_locale(picture))


def set_up():
    build_locales()
    pathlib.Path("scale.devs").write_text(SCALE)
    pathlib.Path("ramp.devs").write_text(RAMP)
    pathlib.Path("in.csv").write_text("time,port,value\n1.5,in,2.5\n")


commands.main(set_up)
