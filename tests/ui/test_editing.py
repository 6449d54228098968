"""Nothing typed is lost, the keys survive menus and dialogs, and a refusal shows the way on."""
import re

import harness

SHOP = """use std
atomic Table(values: list<int> = [], note: int = 0) {}
coupled Shop {
  component g = Generator(10, 3) @ (0, 0)
  component p = FifoProcessor(service: 12) @ (240, 0)
  component t = Table(values: [%s]) @ (0, 160)
  couple g.out -> p.in
}
test "three jobs" for Shop() {
  until 100
  expect g.jobs == 3
}
"""

HEAT = """space Heat {
  size 3, 2
  step 1
  var u: real
  rule { u = nb[N].u }
}
"""


def fill(app, name, text, role="text"):
    app.click(app.point(app.find(name, role), 0.2))
    app.key("ctrl+a")
    app.type(text)


def save_with(app, path, part):
    app.key("ctrl+s")
    app.wait_for(lambda: part in path.read_text(), lambda: f"{part!r} in {path.read_text()[:600]}")


def test_fields_count_without_enter(app):
    numbers = ", ".join(map(str, range(20000)))
    path = app.open_model(SHOP % numbers.replace("00, ", "00,\n"))
    app.click(re.compile("^p: Fifo"))
    fill(app, "service", "15")
    save_with(app, path, "service: 15")

    app.key("ctrl+a")
    app.type("16")
    app.click(re.compile("^t: Table"))
    assert re.search(r"\(\d+ characters\)", app.find("values", "text").text)
    app.click("values", "text")
    app.key("Tab", "ctrl+a")
    app.type("7")
    save_with(app, path, "note: 7")
    assert "service: 16" in path.read_text()
    assert numbers in path.read_text().replace(",\n", ", ")

    app.find("values", "text").set_text(f"[{numbers}, -1]")
    app.click("values", "text")
    save_with(app, path, "-1]")
    assert f"[{numbers}, -1]" in " ".join(path.read_text().split())

    app.key("Tab")
    app.type("7 +")
    app.key("ctrl+w")
    app.find(re.compile("holds “7 \\+”"))
    app.screenshot("refused-field")
    app.key("Escape")
    app.wait_for_title(".devs")
    assert app.find("note", "text").text == "7 +"
    app.key("Escape")
    app.wait_for(lambda: app.find("note", "text").text == "7", "the old value")

    app.key("ctrl+a")
    app.type("8")
    app.key("ctrl+w")
    app.wait_for_title("Save Changes?")
    app.key("alt+s")
    assert app.wait_for_exit() == 0
    assert "note: 8" in path.read_text()


def test_menus_types_and_refusals(app):
    path = app.open_model(SHOP % "")
    app.click(re.compile("^p: Fifo"))
    app.press("Change Type")
    app.find("Choose a type")
    app.type("NamedProcessor\n")
    app.find(re.compile("^p: Named"))

    app.key("F10")
    app.press("Export", "menu item")
    app.find(re.compile("^Diagram…"), "menu item")
    app.key("Escape")
    app.wait_gone(re.compile("^Diagram…"), "menu item")
    save_with(app, path, "NamedProcessor(service: 12)")

    app.key("F10")
    app.press("Export", "menu item")
    app.press(re.compile("^Diagram…"), "menu item")
    app.choose_file(app.folder / "shop.svg")
    app.wait_for_title(".devs")
    app.key("alt+2")
    app.find("Model Text")
    app.key("alt+1")

    app.click(re.compile("^g: Generator"))
    app.key("Delete")
    app.find("“g” is still used by the test “three jobs” on line 10.")
    app.screenshot("in-the-way")
    app.wait_for_title("Something Is in the Way")
    app.press("Remove Those Lines Too")
    app.wait_gone(re.compile("^g: Generator"))
    app.wait_for_title(".devs")
    save_with(app, path, "until 100\n}")
    assert "Generator" not in path.read_text()


def test_space_runs_after_a_dialog(app):
    app.start()
    app.click(re.compile("New Atomic Model"))
    app.press("Generator")
    app.click("Phase active, current")
    app.key("ctrl+shift+t")
    app.click("Only if", "text")
    app.type("next > 3\n")
    app.wait_gone("Transition Editor")
    app.find(re.compile("next > 3"))
    app.key("space")
    app.find("Pause", "button")


def test_mending_a_rule(app):
    path = app.open_model(HEAT)
    app.press("Neighbour at (0, -1)")
    app.find("That neighbour is still used by the rule on line 5.")
    app.wait_for_title("Something Is in the Way")
    app.press("Cancel")
    app.wait_for_title(".devs")

    app.click("Edit Rule")
    app.click("Code", "button")
    app.find("Local Transition", "text").set_text("u = beta * count(nb.alive)")
    app.find("Declare as Parameter", "button")
    app.screenshot("declare")
    app.press("Add Parameter")
    app.wait_for_title("New Parameter")
    app.key("Return")
    app.wait_for_title(".devs")
    app.wait_gone("Declare as Parameter", "button")
    app.press("Declare as Variable")
    app.find("alive", "list item")

    app.click("Dashboard", "button")
    fill(app, "Width", "9", "spin button")
    save_with(app, path, "size 9, 2")
    assert "Heat(beta: real = 1)" in path.read_text() and "var alive: bool" in path.read_text()


harness.main()
