"""The shares of a small laptop's screen, enlarging, the projector view, and the kept speed."""
import re

import harness

WIDTH, HEIGHT = 1366, 768

LINE = """use std
coupled Line {
  component source = Generator(10)
  component server = Processor(6)
  couple source.out -> server.in
}
"""

DASHBOARD = """
dashboard for Line {
  speed(time: 7)
  step(instant)
  plot(source.out, title: "Sent")
}
"""

FIELD = """space Field(rate: real = 1) {
  size 150, 100
  step 1
  var alive: bool
  view alive(colors: ["#123456", "#ffffff"])
  rule { }
}
dashboard for Field { slider(rate, low: 0, high: 2) }
"""

ROD = """space Rod {
  size 40
  step 1
  var heat: real
  view heat(colors: ["#123456", "#ffffff"], low: 0, high: 1)
  rule { heat = 0 }
}
dashboard for Rod { scene(40, 16) { circle(1, 1, 1) } }
"""

METRONOME = """atomic Metronome(period: real = 10) {
  outport out: int
  init { sigma = period }
  output { send out(1) }
}
dashboard for Metronome { plot(out); plot(e) }
"""

RELEASED_SETTINGS = """[org/imminent/Imminent]
show-sidebar=true
show-inspector=false
inspector-width=600
panes-height=380
"""


def share(widget):
    return widget.extents[2] * widget.extents[3] / (WIDTH * HEIGHT)


def is_on_screen(widget):
    x, y, width, height = widget.extents
    return width > 0 and height > 0 and x + width <= WIDTH and y + height <= HEIGHT


def measure_lattice(app):
    colours = app.desktop.run("import", "-silent", "-window", "root", "-depth", 8, "-format", "%c",
                              "histogram:info:-")
    count = re.search(r"(\d+):.*#123456", colours)
    return int(count[1]) / (WIDTH * HEIGHT) if count else 0


def test_the_diagram_has_half_the_screen_and_more_on_demand(app):
    app.write(".config/glib-2.0/settings/keyfile", RELEASED_SETTINGS)
    app.open_model(LINE + DASHBOARD)
    server = app.find(re.compile("^server"), "list item")
    canvas, plot, timing = server.parent, app.find("Sent"), app.find("Timing Diagram")
    app.wait_for(lambda: share(canvas) >= 0.5, lambda: f"half, not {share(canvas)}")
    for name in "Library", "Structure", "Family", "Problems":
        assert not app.find_all(name), name
    assert is_on_screen(app.find("Tests")) and is_on_screen(app.find("Experiments"))
    app.click("Main Menu")
    app.press("Simulation", "menu item")
    last = app.find("Experiments and Replications", "menu item")
    app.wait_for(lambda: 400 < last.extents[1] < HEIGHT - 90, lambda: f"it to fit: {last.extents}")
    app.screenshot("layout-menu")
    app.key("Escape")
    app.wait_gone("Experiments and Replications")

    # Neither a step nor a selection moves the diagram or takes the plot away.
    place = app.point(server)
    app.key("F4")
    app.find("t = 10")
    app.click(server)
    assert is_on_screen(app.find("server : Processor")) and is_on_screen(plot)
    assert app.point(server) == place

    height = timing.extents[3]
    line = app.point(app.find("Height of the Bottom Pane"))
    app.drag(line, (line[0], line[1] - 60))
    app.wait_for(lambda: timing.extents[3] == height + 60, "the pane to follow the pointer")
    app.click("Height of the Bottom Pane", count=2)
    app.wait_for(lambda: timing.extents[3] == height, "its usual height")

    app.press("Enlarge the Bottom Pane")
    app.wait_for(lambda: share(timing) > 0.8, "the timing diagram to fill the window")
    assert not app.find_all("Sent")
    app.key("Escape")
    app.wait_for(lambda: timing.extents[3] == height, "it to be put back")
    app.press("Enlarge the Dashboard")
    app.wait_for(lambda: plot.extents[2] > 1200, "the plot to fill the window")
    app.press("Put Back")
    app.find("Timing Diagram")
    app.click(server)
    app.key("F11")
    app.wait_for(lambda: share(canvas) > 0.8, "the diagram to fill the window")
    app.press("Back")
    app.wait_for(lambda: app.point(server) == place, "the diagram to be where it was")

    width = server.extents[2]
    app.key("F5")
    app.wait_for(lambda: server.extents[2] > 1.2 * width, "a larger diagram")
    assert is_on_screen(plot) and not app.find_all("Timing Diagram")
    app.key("Escape")
    app.wait_gone("server : Processor")
    assert not app.find_all("Timing Diagram")
    app.key("Escape")
    app.find("Timing Diagram")

    app.key("alt+6")
    app.find(re.compile("^This model has no choices"))
    assert not app.find_all("Sent") and not app.find_all("Run", "button")
    app.key("Escape")
    app.find("Sent")
    app.wait_gone("Family")


def test_a_lattice_has_a_third_of_the_screen(app):
    app.open_model(FIELD)
    app.wait_for(lambda: measure_lattice(app) >= 0.3, lambda: f"30%, not {measure_lattice(app)}")
    assert is_on_screen(app.find("Plot of the total")) and is_on_screen(app.find("rate", "slider"))
    usual = measure_lattice(app)
    app.key("F5")
    app.wait_for(lambda: measure_lattice(app) > usual, "a larger lattice")
    app.press("Leave")
    app.click("Rule")
    app.find("Add Row", "button")


def test_a_history_fills_its_pane(app):
    app.open_model(ROD)
    # At first it has one row of the 256, across about 950 pixels.
    app.wait_for(lambda: measure_lattice(app) * WIDTH * HEIGHT > 900, "a row across the pane")


def test_an_atomic_model_with_a_dashboard_opens_for_watching(app):
    app.open_model(METRONOME)
    sigma, elapsed = app.find("σ = 10"), app.find("e = 0")
    assert not app.find_all("Add Parameter")
    assert app.point(sigma)[1] == app.point(elapsed)[1]
    app.click("Form")
    app.find("Add Parameter")


def test_drawing_has_the_library_and_a_scene_has_the_canvas(app):
    app.open_model("coupled Line { }\n")
    app.find("Search types")
    assert not app.find_all("Experiments") and not app.find_all("Tests")
    assert not app.find_all("Structure") and not app.find_all("Timing Diagram")
    app.text_view().set_text(LINE)
    app.key("alt+1")
    app.find("Structure")
    assert not app.find_all("Timing Diagram")
    app.action("win.step")
    app.find("Timing Diagram")
    app.key("F9")

    def open_scene(size):
        app.text_view().set_text(
            LINE + f'dashboard for Line {{ scene({size}, title: "Hall") {{ circle(1, 1, 1) }} }}')
        app.key("alt+1")
        return app.find("Hall"), app.find(re.compile("^server"), "list item").parent

    scene, canvas = open_scene("8, 2")
    app.wait_for(lambda: scene.extents[1] < canvas.extents[1] - 150, "a wide scene above")
    scene, canvas = open_scene("2, 2")
    app.wait_for(lambda: scene.extents[0] < canvas.extents[0] - 300, "a square one beside")
    app.click("Scene", "button")
    app.wait_gone("Hall")


def test_the_speed_and_the_step_are_kept_in_the_text(app):
    path = app.open_model(LINE + DASHBOARD)
    app.find("7 units/s")
    app.key("F4")
    app.find("t = 10")
    app.action("win.faster")
    app.find("10 units/s")
    app.action("win.speed-unit", "cycles")
    app.find("10 cycles/s")
    app.click("How Far a Step Goes")
    app.find("Part")
    app.key("End", "Return")
    app.wait_for_title("model.devs")
    assert not app.title().startswith("•")

    app.action("win.save")
    wanted = LINE + DASHBOARD.replace("time: 7", "cycles: 10").replace("instant", "part")
    app.wait_for(lambda: path.read_text() == wanted, path.read_text)
    app.find("t = 10")
    app.quit()
    app.start(path)
    app.find("10 cycles/s")
    app.find("Part")


harness.main(WIDTH, HEIGHT)
