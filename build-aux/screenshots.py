#!/usr/bin/python3
"""Follows docs/tutorial.md in the real window, and writes the pictures in docs/images.

Usage: build-aux/screenshots.py [SCENE…], after building in _build. It needs ImageMagick and what
the window's tests need.
"""
import functools
import os
import pathlib
import re
import sys

SOURCE = pathlib.Path(__file__).resolve().parents[1]
sys.path.insert(0, str(SOURCE / "tests/ui"))

from desktop import Desktop  # noqa: E402
from harness import APP_PATH, App, run_test  # noqa: E402

GPT = SOURCE / "models/basics/10-gpt.devs"
LISTINGS = re.findall(r"^```\w*\n(.*?)^```", (SOURCE / "docs/tutorial.md").read_text(), re.M | re.S)
WIDTH, HEIGHT = 1280, 800
FRAME = 5  # what GTK draws around a window where there is no compositor


def listing(part: str) -> str:
    """The tutorial's first listing with that text in it."""
    return str(next(text for text in LISTINGS if part in text))


def open_from_gallery(app: App, title: str, template: str | None = None,
                      at_start: bool = True) -> None:
    app.write(".config/glib-2.0/settings/keyfile", f"[{APP_PATH[1:]}]\nwindow-maximized=true\n")
    app.start()
    if not title.startswith("New"):
        app.type(title)
    app.click(title, "label")
    if template:
        app.wait_for_title(title)
        app.click(template, "button")
    app.wait_for_title(".devs")
    app.find("t = 0" if at_start else re.compile("^t = [1-9]"))


def shoot(app: App, name: str) -> None:
    """Waits until the picture stands still."""
    path = SOURCE / "docs/images" / f"{name}.png"
    seen = [""]

    def is_still() -> bool:
        app.sync()
        app.desktop.run("import", "-silent", "-window", "root", path)
        seen.append(app.desktop.run("identify", "-format", "%#", path))
        return seen[-1] == seen[-2]

    path.parent.mkdir(exist_ok=True)
    app.xdotool("mousemove", WIDTH // 3, 2)
    app.wait_for(is_still, "the window to stand still")
    app.desktop.run("convert", path, "-shave", f"{FRAME}x{FRAME}", "+repage", "-strip", "+dither",
                    "-treedepth", 8, "-colors", 255, f"PNG8:{path}")


def step_to(app: App, time: int, steps: int) -> None:
    app.key(*["F4"] * steps)
    app.find(f"t = {time}")


def window(app: App) -> None:
    open_from_gallery(app, "GPT: The First Model")
    app.click(re.compile("^processor: "))
    step_to(app, 70, 13)
    shoot(app, "window")


def exercise(app: App) -> None:
    open_from_gallery(app, "7. A Processor")
    app.click(re.compile("^Failed: A job that finds it busy"))
    app.find("t = 5")
    app.press("Show Hint 1 of 2")
    shoot(app, "exercise")


def queue(app: App) -> None:
    open_from_gallery(app, "M/M/1 Queue")
    app.find("Until", "text").set_text("111")
    app.action("win.run")
    app.find(re.compile("^t = 111(.0*)?$"))
    shoot(app, "queue")


def station(app: App) -> None:
    app.write(".config/glib-2.0/settings/keyfile", f"[{APP_PATH[1:]}]\nwindow-maximized=true\n")
    app.open_model("""use std
coupled Bank {
  component source = Source(gap: exponential(6))
  component station = Station(service: exponential(10), servers: 2)
  couple source.out -> station.in
}
dashboard for Bank { speed(time: 100) }""", "bank.devs")
    app.action("win.show-panel", "library")
    app.click(re.compile("^station: "))
    app.find("Until", "text").set_text("300")
    app.action("win.run")
    app.find(re.compile("^t = 300"))
    shoot(app, "station")


def atomic_editor(app: App) -> None:
    open_from_gallery(app, "New Atomic Model")
    app.press("Server")
    app.click(re.compile("Internal transition from busy to busy"), count=2)
    app.find("Transition Editor")
    shoot(app, "atomic-editor")


def lamp(app: App) -> None:
    open_from_gallery(app, "New Atomic Model")
    app.text_view().set_text(listing("atomic Lamp"))
    app.key("alt+1")
    app.find(re.compile("Phase lit"))
    for time in 5, 20:
        app.key("ctrl+i")
        app.wait_for_title("Inject")
        app.type(f"{time}\n")
        app.wait_for_title(".devs")
    step_to(app, 50, 3)
    app.wait_gone(re.compile("^The input will arrive"))
    shoot(app, "lamp")

    app.click("Tests")
    app.click("Make a Test from This Run", "button")
    app.find("1 passed, 0 failed")
    editor = app.text_view()
    good = editor.text
    assert listing("recorded run") in good, good
    editor.set_text(re.sub(r"  external .*\n", listing("if phase == dark"), good))
    app.key("ctrl+t")
    app.find("0 passed, 1 failed")
    app.click(re.compile("^At time 35"), "list item")
    app.find("t = 35")
    shoot(app, "failure")

    editor.set_text(good + "\n" + listing("coupled Stairs"))
    app.key("alt+1")
    app.find("Components and couplings")
    for name in "Generator", "Lamp":
        app.key("ctrl+k")
        app.find("Choose a type")
        app.type(name + "\n")
        app.find(re.compile(f"^{name.lower()}: "))
    app.drag(app.find(re.compile(r"^generator\.out,")), app.find(re.compile(r"^lamp\.press,")))
    app.find(re.compile("^generator.out → lamp.press"))
    step_to(app, 50, 5)
    app.click(re.compile("^generator: "))
    app.click(re.compile("^period"), "text")
    app.type("45\n")
    app.find("t = 0")
    app.action("win.step")
    app.action("win.step")
    app.find(re.compile("^lamp: .*dark"))
    app.find("t = 75")


def life(app: App) -> None:
    open_from_gallery(app, "New Cell Space", "Empty")
    app.click("Code")
    app.find("Local Transition", "text").set_text(listing("count(nb.alive)"))
    app.click("Table")
    app.click("Brush")
    app.find("Value to paint")
    for y, row in enumerate(listing("# # #").splitlines()):
        for x in (x for x, mark in enumerate(row.split()) if mark == "#"):
            app.key("Home", "shift+Right", "shift+Down", *["Right"] * x, *["Down"] * y, "Return")
            app.find(f"x {10 + x}, y {10 + y}: alive = true")
    step_to(app, 4, 4)
    shoot(app, "life")


def cell_ports(app: App) -> None:
    app.write(".config/glib-2.0/settings/keyfile", f"[{APP_PATH[1:]}]\nwindow-maximized=true\n")
    app.open_model("""space Pond {
  size 40, 30
  neighbors von_neumann
  step 1
  var depth: real
  flow water: real
  state floods: int
  inport rain -> depth
  outport level <- depth
  rule {
    for d in dirs {
      water[d] = max(depth - nb[d].depth, 0) / 5
    }
    for d in dirs {
      depth += nb[d].water - water[d]
    }
    if nb[N].depth > 1 { floods += 1 }
  }
}""", "pond.devs")
    app.action("win.show-panel", "mapping")
    app.find(re.compile("has a single port"))
    shoot(app, "cell-ports")
    app.click("Modular and Fast")
    app.find(re.compile("^Modular: 1200"))
    shoot(app, "cell-forms")


def dashboard(app: App) -> None:
    manual = (SOURCE / "docs/dashboards.md").read_text()
    app.write(".config/glib-2.0/settings/keyfile", f"[{APP_PATH[1:]}]\nwindow-maximized=true\n")
    app.open_model(manual.split("```devs\n")[1].split("```")[0], "bank.devs")
    for until, gap in (120, 4), (240, 2):
        app.find("gap", "slider").set_value(gap)
        app.find("Until", "text").set_text(str(until))
        app.action("win.run")
        app.find(re.compile(f"^t = {until}(.0*)?$"))
    app.click(app.point(app.find(re.compile("^teller: ")), 0.5, 0.55), button=3)
    app.find("Plot Its Length")
    shoot(app, "dashboard")
    app.key("Escape")


def arranging(app: App) -> None:
    manual = (SOURCE / "docs/diagrams.md").read_text()
    app.write(".config/glib-2.0/settings/keyfile", f"[{APP_PATH[1:]}]\nwindow-maximized=true\n")
    app.open_model(re.findall(r"```devs\n(.*?)```", manual, re.DOTALL)[0], "loop.devs")
    app.click("Arrange")
    app.find("Add Note…")
    shoot(app, "arranging")
    app.key("Escape")


def properties(app: App) -> None:
    manual = (SOURCE / "docs/properties.md").read_text()
    lamp = manual.split("```devs\n")[1].split("```")[0]
    steady = lamp.split("property")[0].replace("Lamp", "Steady").replace(
        "hold lit for 3", "if phase == dark { hold lit for 3 }")
    lights = (SOURCE / "models/everyday/10-traffic-lights.devs").read_text()
    app.write(".config/glib-2.0/settings/keyfile", f"[{APP_PATH[1:]}]\nwindow-maximized=true\n")
    app.open_model(steady + lamp + 'property "like a steady lamp" for Lamp() {\n'
                   "  offer press every 2\n  same as Steady()\n}\n", "lamp.devs")
    app.action("win.explore-properties")
    app.find("0 of 2 hold")
    shoot(app, "property-failure")
    app.action("win.add-property")
    app.wait_for_title("New Property")
    app.click("Pick an Input", "button")
    app.type("press\n")
    app.click("Pick a Condition", "button")
    app.find("phase == lit")
    shoot(app, "property-form")
    app.key("Escape")
    app.press("Cancel")
    app.wait_for_title(".devs")
    app.text_view().set_text(lights)
    app.action("win.explore-properties")
    app.find("2 of 2 hold")
    app.press("Draw States")
    app.find("Graph of 6 states")
    shoot(app, "property-states")
    app.key("Escape")


def open_example(app: App, name: str) -> None:
    app.write(".config/glib-2.0/settings/keyfile", f"[{APP_PATH[1:]}]\nwindow-maximized=true\n")
    app.open_model((SOURCE / f"models/cells/{name}.devs").read_text(), f"{name[3:]}.devs")
    app.find("Lattice", "image")


def run_until(app: App, time: int) -> None:
    app.find("Until", "text").set_text(str(time))
    app.action("win.run")
    app.find(f"t = {time}")


def firebreak(app: App) -> None:
    open_example(app, "40-forest-fire")
    run_until(app, 20)
    app.click("Rectangle")
    lattice = app.find("Lattice", "image")
    app.click("Value to paint")
    app.key("Home", "Return")
    app.drag(app.point(lattice, 0.6, 0.2), app.point(lattice, 0.63, 0.75))
    app.find("Take Back Stroke")
    run_until(app, 55)
    shoot(app, "firebreak")


def layers(app: App) -> None:
    open_example(app, "57-wolves-and-sheep")
    run_until(app, 150)
    app.click("Layers", "button")
    app.find("Grid lines")
    shoot(app, "layers")
    app.key("Escape")


def marking(app: App) -> None:
    manual = (SOURCE / "docs/testing.md").read_text()
    server = manual.split("```devs\n")[1].split("\ntest ")[0]
    slips = [("", ""), ("if phase == passive", "if true"), ("", ""), ("for service", "for 5"),
             ("out(job)", "out(job"), ("", ""), ("job = j; ", "")]
    for number, slip in enumerate(slips, 1):
        app.write(f"lab-1/student {number}/server.devs", server.replace(*slip))
    app.write("lab-1/student 8/report.pdf", "")
    app.write(".config/glib-2.0/settings/keyfile", f"[{APP_PATH[1:]}]\nwindow-maximized=true\n")
    app.open_model(server + """
test "serves a job" for Server() { at 0 send in(1); at 5 expect out(1) }
test "takes the time given" for Server(2) { at 1 send in(0); at 3 expect out(0) }
test "drops a second job" for Server() { at 0 send in(1); at 2 send in(2); at 5 expect out(1) }
property "always finishes" for Server() {
  offer in(1) every 2
  phase == busy leads to phase == passive within 5
}""", "server.devs")
    app.action("win.mark-class")
    app.press("Choose a Folder…")
    app.choose_file(app.folder / "lab-1")
    app.find("lab-1: 8 marked, 3 with full marks")
    app.click("student 2", "label")
    shoot(app, "marking")


def results(app: App) -> None:
    app.write(".config/glib-2.0/settings/keyfile", f"[{APP_PATH[1:]}]\nwindow-maximized=true\n")
    app.open_model("use std\n\ncoupled Bank {\n"
                   "  component source = Source(gap: exponential(10))\n"
                   "  component station = Station(service: exponential(12), servers: 2)\n"
                   "  couple source.out -> station.in\n}\n", "bank.devs")
    app.click("Results")
    app.click("Skip Ahead", "button")
    app.find(re.compile(r"^Time 0 to \d{5}\."))
    shoot(app, "results")

    app.click("Experiment", "button")
    for words, row in ("servers", "station.servers"), ("the 12 of", "station_service"):
        app.click("Add Parameter…", "button")
        app.find("Find a parameter")
        app.type(words + "\n")
        app.find(row + " from")
    app.action("win.run-experiment")
    app.find("150 runs")
    shoot(app, "experiment")


def rule_table(app: App) -> None:
    open_from_gallery(app, "New Cell Space", "Fire", at_start=False)
    app.action("win.reset")
    app.find("t = 0")
    app.find("Until", "text").set_text("30")
    app.action("win.run")
    app.find(re.compile("^t = 30(.0*)?$"))
    app.action("win.show-panel", "rule")
    shoot(app, "rule-table")


def primer(app: App) -> None:
    images = SOURCE / "docs/images"
    text = (SOURCE / "docs/primer.md").read_text().split("```devs\n")[1].split("```")[0]
    app.cli("export", app.write("processor.devs", text), "-o", images / "primer-phases.png")
    app.cli("export", GPT, "--until", 10, "-o", images / "primer-diagram.png")
    app.cli("export", GPT, "--until", 40, "--track", "processor.in", "--track", "processor.phase",
            "--track", "processor.out", "-o", images / "primer-timing.png")


def lecture(app: App) -> None:
    app.cli("export", GPT, "-o", app.folder / "gpt.html")
    app.desktop.run("chromium", "--headless", "--no-sandbox", "--disable-gpu",
                    f"--user-data-dir={app.folder}/browser", "--disable-background-networking",
                    "--host-resolver-rules=MAP * ~NOTFOUND", "--window-size=1280,700",
                    "--virtual-time-budget=60000",
                    f"--screenshot={SOURCE}/docs/images/lecture.png",
                    f"file://{app.folder}/gpt.html#7")


def main() -> None:
    os.environ.setdefault("IMMINENT", str(SOURCE / "_build/imminent"))
    scenes = [scene for scene in (window, queue, station, atomic_editor, lamp, life, dashboard,
                                  arranging, properties, exercise, firebreak, layers, cell_ports,
                                  marking,
                                  results, rule_table, primer, lecture)
              if scene.__name__ in sys.argv or len(sys.argv) == 1]
    desktop = Desktop(WIDTH, HEIGHT)
    try:
        trouble = "".join(map(functools.partial(run_test, desktop), scenes))
    finally:
        desktop.close()
    sys.exit(trouble or None)


main()
