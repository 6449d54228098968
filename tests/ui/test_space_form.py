"""The form of a cell space on a small screen: states, borders, a map, and the table of ports."""
import re

import harness

WIDTH, HEIGHT = 1366, 768

ISLAND = """enum Land { bare, tree }

space Island(growth: real = 0.5) {
  size 4, 4
  neighbors von_neumann
  step 1

  var ground: real
  var land: Land = tree

  rule { if nb[N].ground > ground { land = tree } }
}
"""

MAP = """ncols 3
nrows 2
xllcorner 100
yllcorner 200
cellsize 30
NODATA_value -9999
1 2 -9999
4 5 6
"""


def is_on_screen(widget):
    _, y, _, height = widget.extents
    return height > 0 and 0 <= y and y + height <= HEIGHT


def wait_for_saved(app, path, part):
    def is_saved():
        app.action("win.save")
        return part in path.read_text()

    app.wait_for(is_saved, lambda: f"{part!r} in {path.read_text()!r}")


def fill(app, name, text):
    app.click(name, "text")
    app.key("ctrl+a")
    app.type(text)


def choose(app, name, in_sight, *keys):
    app.click(name, "combo box")
    app.find(in_sight, "label")
    app.key(*keys, "Return")


def edit_states(app, path):
    app.click("land", "list item")
    app.wait_for_title("Variable")
    fill(app, "State 2", "oak")
    app.click("Add State", "button")
    app.wait_for(lambda: app.find("State 3", "text").is_("focused"), "the new state's field")
    app.screenshot("states")
    app.type("ash\n")
    app.wait_for_title("model.devs")
    wait_for_saved(app, path, "enum Land { bare, oak, ash }\n\nspace")
    assert "Land = oak" in path.read_text() and "{ land = oak }" in path.read_text()

    # The tallest dialog, with a refusal.
    app.click("ground", "list item")
    app.wait_for_title("Variable")
    app.press("Remove")
    dialog = app.find(re.compile("still used")).window
    app.point(app.find("Remove", "button"))
    app.screenshot("refusal")
    assert dialog.extents[3] <= HEIGHT - 60, dialog.extents
    app.key("Escape")
    app.wait_for_title("model.devs")


def load_map(app, path):
    before = path.read_text()
    app.action("win.load-grid")
    app.choose_file(app.write("island.asc", MAP))
    app.find(re.compile("3 × 2 cells, and the space has 4 × 4.*30.* wide.*cell_size", re.S))
    app.click("Make the 1 cell without data an outside cell")
    app.screenshot("map")
    app.press("Resize and Load")
    app.wait_for_title("model.devs")
    wait_for_saved(app, path, "size 3, 2\n  neighbors von_neumann\n  mask ground\n")
    app.action("win.undo")
    wait_for_saved(app, path, before)
    app.action("win.redo")
    app.wait_for(lambda: app.find("Cells without data are outside", "check").is_("checked"),
                 "the tick")

    result = app.folder / "result.asc"
    app.click("Lattice", "image")
    app.key("Home", "Right")
    app.find("x 1, y 0: ground = 2")
    app.action("win.export-cells")
    app.choose_file(result)
    app.wait_for(result.exists, "the exported map")
    assert result.read_text().lower().split() == MAP.lower().split()


def map_ports(app, path):
    app.click("Ports", "button")
    fill(app, "Input port of ground", "rain\n")
    wait_for_saved(app, path, "inport rain -> ground\n")
    fill(app, "Output cell of land", "1, 0\n")
    wait_for_saved(app, path, "outport land_out <- land at (1, 0)\n")
    app.find(re.compile("^“land” has a single port"))
    app.screenshot("ports")
    choose(app, "Ports to neighbours of ground", "Multi: flow", "Down")
    app.find(re.compile("^A port is tied to a var"))
    app.press("Cancel")
    app.wait_for_title("model.devs")

    app.click("Modular and Fast")
    app.find("Modular: 6 atomic models, one for each cell")
    app.find(re.compile("8 in and 2 out"))
    app.find("rule { if ground_from_N > ground { land = oak } }")
    app.find("rule { if ground[x, y - 1] > ground[x, y] { land[x, y] = oak } }")
    app.screenshot("forms")


def test_the_form(app):
    path = app.open_model(ISLAND)
    assert is_on_screen(app.find("Neighbour at (2, 2)"))
    app.find("Edit Parameter growth")
    assert len(app.find_all("Add Parameter", "button")) == 1
    assert not app.find_all("growth", "list item")
    app.screenshot("form")
    edit_states(app, path)
    load_map(app, path)

    app.press("Enlarge the Inspector")
    app.wait_for(lambda: app.find("Border", "combo box").extents[2] > WIDTH / 2, "a wide form")
    choose(app, "Border", "For Each Axis", "End")
    choose(app, "Top, bottom", "Folded Back (reflect)", "End")
    wait_for_saved(app, path, "border fixed, reflect\n")
    app.screenshot("borders")
    map_ports(app, path)


harness.main(WIDTH, HEIGHT)
