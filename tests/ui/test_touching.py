"""A running cell space: painting it, steering it, its layers and counts, and an error in it."""
import re

import harness

# The fire moves one cell to the right at each step.
FUSE = """enum Cover { tree, bare, fire }
space Fuse(fuel: int = 1, windy: bool = true) {
  size 8, 2
  step 1
  var cover: Cover
  state heat: int
  init { if x == 0 { cover = fire } }
  rule {
    if windy and cover == tree and nb[W].cover == fire { cover = fire }
    heat = cover == fire ? fuel : 0
    if x == 6 and y == 1 and cover == fire { heat = 1 div (fuel - 2) }
  }
}
"""


def point_at(app, x, y, words):
    app.key("Home", *["Right"] * x, *["Down"] * y)
    app.find(f"x {x}, y {y}: {words}")


def export_counts(app, name):
    table = app.folder / name
    app.press("Export as CSV…")
    app.choose_file(table)
    app.wait_for(table.exists, "the counts")
    return table.read_text().splitlines()


def step(app, count, time):
    for _ in range(count):
        app.action("win.step")
    app.find(f"t = {time}")


def test_firebreak(app):
    path = app.open_model(FUSE)
    app.find("windy", "switch")
    app.click("Brush")
    app.find("Painting the model")
    step(app, 2, 2)
    app.find("Painting the run")
    point_at(app, 4, 0, "cover = tree")
    app.key("Return")
    app.find("x 4, y 0: cover = bare")
    app.find("Take Back Stroke")

    app.click("Layers", "button")
    app.press("Show heat as dots")
    app.key("Escape")
    app.find("t = 2, step 1")
    app.hover(app.point(app.find("Plot of the total")))
    app.screenshot("pointed")
    app.click("Counts", "button")
    app.find("peak 14 at t = 0")
    app.find("peak 6 at t = 2")
    app.screenshot("counts")
    rows = export_counts(app, "first.csv")
    assert rows[:3] == ["time,tree,bare,fire", "0,14,0,2", "1,12,0,4"], rows
    app.click("Counts", "button")
    app.wait_for(lambda: app.find("tree", "checkbox").is_("focused"), "the first count")
    app.key("space")
    app.key("Escape")

    app.click("Line")
    app.action("win.step-back")
    point_at(app, 4, 0, "cover = tree, heat = 0")
    step(app, 4, 5)
    point_at(app, 3, 0, "cover = fire, heat = 1")
    point_at(app, 5, 0, "cover = tree, heat = 0")
    point_at(app, 5, 1, "cover = fire, heat = 1")

    app.click("Counts", "button")
    app.find("peak 10 at t = 5")
    rows = export_counts(app, "counts.csv")
    assert (rows[0], rows[-1]) == ("time,bare,fire", "5,1,10"), rows

    app.action("win.record-test")
    app.action("win.save")
    app.wait_for(lambda: "recorded run" in path.read_text(), "the test to be saved")
    assert 'at 2 paint cover = bare at (4, 0) "o"' in path.read_text()
    assert 'view heat(show: "dots")' in path.read_text()
    assert app.cli("test", path).returncode == 0

    app.action("win.view", "diagram")
    app.click("Counts", "button")
    app.press("Measure the peak of fire in an experiment")
    app.find("Experiment 1")
    app.action("win.save")
    app.wait_for(lambda: "time_max(count(cover == fire))" in path.read_text(), "the measure")

    app.action("win.view", "diagram")
    app.find("t = 0")
    step(app, 1, 1)
    app.find("fuel", "slider").set_value(2)
    app.find(re.compile("From here on, fuel = 2"))
    app.action("win.run")
    app.find("Error in the ringed cell")
    app.find("Lattice", "image")
    app.screenshot("cell-at-fault")

    app.press("Take Back Stroke")
    app.find("t = 2")
    app.click("Brush")
    point_at(app, 4, 0, "cover = tree, heat = 0")
    app.wait_gone("Take Back Stroke")


harness.main()
