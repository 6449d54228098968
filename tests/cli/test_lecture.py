"""Runs exported as web pages, which are tried in headless Chromium, and as GIFs. Prints TAP."""
import html
import json
import os
import pathlib
import re
import subprocess

from commands import MODELS, cli, main, write

HOSTILE = "</script><img src=x onerror=alert(1)> & {0}"
CLOCK = f"""
# Says {HOSTILE}
atomic Clock {{
  outport out: text
  state n: int
  init {{ sigma = 2 }}
  output {{ send out("<b id=oops>") }}
  internal {{ n += 1; sigma = 2; assert(n < 7, "worn out") }}
}}
# A room with {HOSTILE}
coupled Room {{
  outport out: text
  component clock = Clock()
  couple clock.out -> out
}}
dashboard for Room {{ plot(clock.n, title: "{HOSTILE}") }}
"""

# Presses keys in the page once it is ready, and notes what is on show after each.
DRIVER = """<script>
function look() {
  const figures = [...document.querySelectorAll("figure")];
  const links = [...document.querySelectorAll("figure use")].map((use) => use.href.baseVal);
  return {
    narration: document.getElementById("narration").textContent,
    names: figures.map((figure) => figure.getAttribute("aria-label")),
    pictures: figures.map((figure) => figure.dataset.line),
    drawn: figures.every((figure) => figure.firstChild.getBBox().width > 50),
    linked: links.length > 0 && links.every((link) => document.getElementById(link.slice(1))),
    about: document.querySelector("header p").textContent,
    strays: document.querySelectorAll("img, #oops").length,
    requests: performance.getEntriesByType("resource").filter((r) => !/^data/.test(r.name)).length,
    overflows: document.documentElement.scrollWidth > innerWidth,
  };
}
new MutationObserver((_, observer) => {
  observer.disconnect();
  const seen = [look()];
  for (const key of KEYS) {
    document.dispatchEvent(new KeyboardEvent("keydown", { key }));
    seen.push(look());
  }
  document.body.dataset.seen = JSON.stringify(seen);
}).observe(document.getElementById("count"), { childList: true });
</script></body>"""


def browse(page, keys):
    text = pathlib.Path(page).read_text()
    write("driven.html", text.replace("</body>", DRIVER.replace("KEYS", json.dumps(keys))))
    dom = subprocess.run(
        ["chromium", "--headless", "--no-sandbox", "--disable-gpu", "--user-data-dir=browser",
         "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND",
         "--window-size=500,800", "--virtual-time-budget=600000", "--dump-dom",
         "file://" + os.path.abspath("driven.html")],
        capture_output=True, text=True, timeout=200, check=True).stdout
    seen = re.search(r'data-seen="([^"]*)"', dom)
    assert seen, dom[-2000:]
    return json.loads(html.unescape(seen[1]))


def list_times(page):
    text = pathlib.Path(page).read_text()
    return [float(time) for time in re.findall(r"<b>t = ([^<]*)</b>", text)]


def test_a_page_steps_both_ways_and_keeps_text_as_text():
    cli("export", write("clock.devs", CLOCK), "--steps", 5, "-o", "clock.html")
    keys = ["ArrowRight", "ArrowRight", "ArrowLeft", "End", "ArrowRight", "Home", "ArrowLeft"]
    seen = browse("clock.html", keys)
    for view, time in zip(seen, [0, 2, 4, 2, 10, 10, 0, 0], strict=True):
        assert view["narration"].startswith(f"t = {time} "), view
        assert view["drawn"] and view["linked"] and not view["overflows"], view
        assert view["strays"] == view["requests"] == 0, view
    assert seen[0]["names"] == ["Diagram", HOSTILE, "Timing diagram"]
    assert seen[0]["about"] == "A room with " + HOSTILE
    assert "<b id=oops>" in seen[1]["narration"]
    assert seen[1]["pictures"] == seen[3]["pictures"]
    assert all(a != b for a, b in zip(seen[1]["pictures"], seen[2]["pictures"]))


def test_two_hundred_steps_of_gpt_are_small():
    cli("export", MODELS / "basics/10-gpt.devs", "--set", "observation=10000",
        "-o", "gpt.html")
    assert len(list_times("gpt.html")) == 201
    assert os.path.getsize("gpt.html") < 2_000_000


def test_a_long_run_is_sampled_and_an_error_ends_it():
    model = write("clock.devs", CLOCK)
    cli("export", model, "--until", 12, "--steps", 3, "-o", "sampled.html")
    assert list_times("sampled.html") == [0, 4, 8, 12]
    assert "worn out" in cli("export", model, "-o", "failed.html", status=1).stderr
    assert list_times("failed.html") == [0, 2, 4, 6, 8, 10, 12]
    assert "worn out" in pathlib.Path("failed.html").read_text()
    assert "1 to 2000" in cli("export", model, "--steps", 0, "-o", "x.html", status=2).stderr


def test_a_space_shows_its_lattice():
    model = write("line.devs", "space S { size 9, 9; step 1; var u: int; rule { u += x } }")
    cli("export", model, "--steps", 2, "-o", "space.html")
    page = pathlib.Path("space.html").read_text()
    assert re.findall(r'<figure [^>]*aria-label="([^"]*)"', page) == ["Lattice"]
    assert "72 cells" in page


def test_the_diagram_becomes_a_gif():
    cli("export", write("clock.devs", CLOCK), "--steps", 2, "-o", "clock.gif")
    delays = subprocess.run(["identify", "-format", "%T ", "clock.gif"], capture_output=True,
                            text=True, check=True).stdout.split()
    # It rests at the start and after each step, and a message travels in between.
    rhythm = "".join("R" if int(delay) > 50 else "m" for delay in delays)
    assert re.fullmatch("R(m{2,}R){2}", rhythm), delays


if __name__ == "__main__":
    main()
