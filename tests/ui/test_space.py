"""Cell spaces: building one in the form, painting it, watching it, and its files."""
import re

import harness

LIFE_RULE = "let n = count(nb.alive); alive = n == 3 or (alive and n == 2)"
GLIDER = {(1, 0), (2, 1), (0, 2), (1, 2), (2, 2)}

RAMP = """space Ramp {
  size 3, 2
  step 1
  var u: real
  rule { u += 1 }
}
"""


def move_cursor(app, x, y):
    app.key("Home", *["Right"] * x, *["Down"] * y)


def wait_for_text(app, part):
    editor = app.text_view()
    app.wait_for(lambda: part in editor.text, lambda: f"{part!r} in {editor.text!r}")
    app.action("win.view", "diagram")


def test_building_life(app):
    app.start()
    app.click("New Cell Space")
    app.wait_for_title("New Cell Space")
    app.click("Empty", "button")
    app.wait_for_title("untitled")
    app.press("Neighbour at (1, 1)")
    app.find("Picked")
    app.press("Neighbour at (1, 1)")
    app.find("Moore")

    app.click("Add Variable")
    app.wait_for_title("New Variable")
    app.type("age\n")
    app.find("age", "list item")

    app.click("Code", "button")
    app.click("Edit Rule")
    editor = app.find("Local Transition", "text")
    app.wait_for(lambda: editor.is_("focused"), "the rule to have the keyboard")
    editor.set_text(LIFE_RULE)

    app.click("Brush")
    app.find("Value to paint")
    for x, y in sorted(GLIDER | {(0, 4)}, key=lambda cell: cell[1]):
        move_cursor(app, x, y)
        app.key("Return")
    app.find("x 0, y 4: alive = true")
    app.key("ctrl+z")
    app.find("x 0, y 4: alive = false")

    # Four generations take a glider one cell down and to the right.
    for _ in range(4):
        app.action("win.step")
    status = app.find(re.compile("^x 0, y 4"), "label")
    for x, y in [(1, 0), (0, 2), (2, 2)] + [(x + 1, y + 1) for x, y in GLIDER]:
        move_cursor(app, x, y)
        wanted = f"x {x}, y {y}: alive = {str((x - 1, y - 1) in GLIDER).lower()}"
        app.wait_for(lambda: status.text == wanted, wanted)

    move_cursor(app, 3, 3)
    app.find("x 3, y 3: alive = true")
    app.action("win.reset")
    app.find("x 3, y 3: alive = false")
    wait_for_text(app, 'paint alive = true at (0, 0) "bo$2bo$3o"')


def test_grids_and_verification(app):
    app.open_model(RAMP)
    app.action("win.load-grid")
    app.choose_file(app.write("tall.csv", "1,2,3\n7,8,9\n4,5,6\n"))
    app.find(re.compile("Line 1, column 1: .* taken as a heading"))
    app.screenshot("grid-warning")
    app.key("Escape")
    app.wait_gone(re.compile("Line 1, column 1"))
    app.action("win.load-grid")
    app.choose_file(app.write("start.csv", "1;2,5;3\n4;5;6\n"))
    app.click("Lattice", "image")
    move_cursor(app, 1, 0)
    app.find("x 1, y 0: u = 2.5")
    app.action("win.step")
    app.find("x 1, y 0: u = 3.5")

    values = app.folder / "end.csv"
    app.action("win.export-cells")
    app.choose_file(app.folder / "start")
    app.press("Replace")
    app.find(re.compile("one of its inputs, and would be lost"), "label")
    assert (app.folder / "start.csv").read_text() == "1;2,5;3\n4;5;6\n"
    app.action("win.export-cells")
    app.choose_file(app.folder / "end.png")
    app.press("Use That Name")
    app.wait_for(values.exists, "the exported table")
    assert values.read_text() == "2,3.5,4\n5,6,7\n"
    assert not (app.folder / "end.png").exists()

    app.action("win.verify-forms")
    app.find(re.compile("same|agree"), "label")
    app.wait_for_title("Verify Forms")
    app.key("Escape")
    wait_for_text(app, 'load u from "start.csv"')


harness.main()
