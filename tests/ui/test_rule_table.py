"""Building cell spaces in the rule table, with the pointer and number fields alone."""
import re

import harness


def new_space(app, template):
    app.wait_for_title("New Cell Space")
    app.point(app.find(template, "button"))
    app.screenshot("templates")
    app.click(template, "button")
    app.wait_for_title("untitled")


def click(app, name):
    app.click(re.compile("^" + name), "button")


def add_condition(app, row, kind):
    click(app, f"Row {row} add a condition")
    app.press(re.compile(kind), "menu item")


def type_number(app, field, number):
    entry = app.find(field, "text")
    app.wait_for(lambda: entry.is_("focused"), f"{field!r} to have the keyboard")
    app.type(number)


def check_compiled_and_verified(app):
    app.action("win.verify-forms")
    app.find(re.compile("same|agree"), "label")
    app.wait_for_title("Verify Forms")
    app.key("Escape")
    app.wait_for_title("untitled")

    # A space of 4,096 cells or more is compiled from the start.
    app.action("win.show-panel", "space-form")
    app.find("Width", "spin button").set_value(128)
    assert_in_text(app, "size 128, 32")
    app.action("win.run")

    def is_compiled():
        # A fire may burn out before the compiler is done, and only a live run changes over.
        if app.find_all(re.compile(".*Nothing more is scheduled")):
            app.action("win.reset")
            app.find("t = 0")
            app.action("win.run")
        return app.find_all("Fast form, compiled")

    app.wait_for(is_compiled, "the compiled form")
    app.action("win.stop")


def assert_in_text(app, *parts):
    editor = app.text_view()
    for part in parts:
        app.wait_for(lambda: part in editor.text, lambda: f"{part!r} in {editor.text!r}")
    app.action("win.view", "diagram")


def find_cell(app, x, y):
    """Starts in the middle of the lattice, and reads off where the pointer is."""
    left, top = app.point(app.find("Lattice", "image"))
    status = app.find(re.compile("^(x [0-9]+, y|Click a cell|Paint the initial)"), "label")

    def read():
        return re.match(r"x (\d+), y (\d+)", status.text)

    was_there = False
    for _ in range(30):
        # The motion is read out in the window's next frame.
        app.xdotool("mousemove", left, top, "sleep", 0.1)
        app.sync()
        across, down = x - int(app.wait_for(read)[1]), y - int(read()[2])
        if across == down == 0 and was_there:
            return left, top
        was_there = across == down == 0
        left, top = left + 4 * across, top + 4 * down
    raise AssertionError(f"no cell at {x}, {y}")


def test_life(app):
    app.start()
    app.click("New Cell Space")
    new_space(app, "Empty")
    app.find("Add Row", "button")
    app.find("5 cycles/s")
    app.click("The edges join", "button")
    border = app.find("Border", "combo box")
    app.wait_for(lambda: any(part.is_("focused") for part in
                             [border, *app.find_all(within=border)]),
                 "the border to have the keyboard")
    app.screenshot("empty")
    for row, (relation, numbers) in enumerate([("exactly", "3"), ("anything but", "2, 3")], 1):
        app.click("Add Row", "button")
        add_condition(app, row, "Count")
        type_number(app, "Number of neighbours", numbers)
        app.press(relation)
        app.screenshot("count")
        app.press("Done")
    app.find("Row 2 when: anything but 2 or 3 neighbours are alive")

    # The sample cell is born with its third live neighbour.
    for side in "north", "east":
        click(app, f"Sample {side}: not alive")
    app.find(re.compile("^No row applies"))
    click(app, "Sample west: not alive")
    app.find(re.compile("^Row 1 applies: the cell is not alive, 3 neighbours are alive"))
    app.screenshot("life")

    app.click("Brush")
    app.find("Value to paint")
    for x in -1, 0, 1:
        app.click(find_cell(app, 24 + x, 16))
        app.find(f"x {24 + x}, y 16: alive = true")
    app.action("win.step")
    app.find("t = 1")
    app.click(re.compile("^Select"), "button")
    app.click(find_cell(app, 24, 15))
    app.find(re.compile(r"^It changed at t = 1\. Row 1 applies: .* 3 neighbours are alive"))
    app.find("Sample south: alive")
    app.action("win.step")
    app.find(re.compile(r"^It changed at t = 2\. Row 2 applies: .* 1 neighbour is alive"))
    app.screenshot("chosen")
    assert_in_text(app, "if not alive and count(nb.alive) == 3 {\n      alive = true\n    } else")
    check_compiled_and_verified(app)


def test_fire(app):
    app.start()
    app.click("New Cell Space")
    new_space(app, "Empty")
    app.click("bare, tree, fire, ash", "button")
    app.find(re.compile("^A cell is one of: bare"))

    app.click("At the Start", "button")
    for row, chance in (1, "0.7"), (2, "0.02"):
        app.click("Add Row", "button")
        click(app, f"Row {row} chance")
        type_number(app, "Chance, from 0 to 1", chance + "\n")
        app.find(f"Row {row} chance: {chance}")
    app.find("Row 2 to: fire")

    app.click("Transition", "button")
    for row in 1, 2:
        app.click("Add Row", "button")
        for column, state in ("from", "tree"), ("to", "fire"):
            click(app, f"Row {row} {column}")
            app.screenshot("state")
            app.press(state)
            app.find(f"Row {row} {column}: {state}")
    app.click("Add Row", "button")
    app.find("Row 3 to: ash")
    add_condition(app, 1, "Count")
    app.press("Done")
    click(app, "Row 1 chance")
    type_number(app, "Chance, from 0 to 1", "30\n")
    app.find(re.compile("^A chance is a number from 0 to 1"))
    app.key("ctrl+a")
    app.type("0.3\n")
    app.find("Row 1 chance: 0.3")

    add_condition(app, 2, "Picture")
    app.press("Pictured west: anything")
    app.find("Pictured west: fire")
    app.screenshot("picture")
    app.press("Done")
    app.find("Row 2 when: west is fire")
    click(app, "Row 2 chance")
    type_number(app, "Chance, from 0 to 1", "0.9")
    app.screenshot("chance")
    app.press("Make a Slider")
    app.find("fire_chance", "slider")
    click(app, "Row 2 menu")
    app.press("Move Up", "menu item")
    app.find("Row 1 when: west is fire")
    app.key("ctrl+z")
    app.find("Row 2 when: west is fire")
    app.screenshot("fire")
    assert_in_text(app, "(fire_chance: real = 0.9)",
                   "if cover == tree and nb[W].cover == fire and bernoulli(fire_chance) {")
    check_compiled_and_verified(app)


def test_a_pattern_and_a_template_open_running(app):
    app.start(app.write("brain.rle", "#N Spark\nx = 2, y = 2, rule = /2/3\n2A$2B!\n"))
    app.find("Row 3 from: dying")
    app.find(re.compile("^t = [1-9]"))
    app.action("win.stop")

    app.action("app.new-space")
    new_space(app, "Movers")
    app.find(re.compile("^t = [1-9]"))
    app.action("win.stop")
    app.find("Row 1 when: west is red")
    app.click("Rule south", "button")
    app.find("Row 1 when: north is blue")
    app.click("Code", "button")
    assert "nb[N].road == blue" in app.find("Local Transition", "text").text
    app.click("Rule east", "button")
    app.wait_for(lambda: "nb[W].road == red" in app.find("Local Transition", "text").text)


harness.main(1366, 768)
