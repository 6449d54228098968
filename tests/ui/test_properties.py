"""Properties in the Tests view: from the form to the failing run, and the graph of states."""
import re

import harness

LAMPS = """devs 1
atomic Ignores {
  inport press
  outport off
  phases dark, lit
  external { if phase == dark { hold lit for 3 } }
  output { send off }
}
atomic Lamp {
  inport press
  outport off
  phases dark, lit, broken
  external { if bernoulli(1e-9) { passivate in broken } else { hold lit for 3 } }
  output { send off }
}
"""

MORE = """
atomic Counter { inport up; state n: int; external { n += 1 } }
property "alike" for Lamp() { offer press every 2; same as Ignores() }
property "endless" for Counter() { offer up every 1; always sum(filled(2000, n)) >= 0 }
"""


def pick(app, prompt, query):
    app.click(prompt, "button")
    app.find(query)
    app.type(query + "\n")


def test_from_the_form_to_the_failing_run(app):
    app.open_model(LAMPS, dark=True)
    app.action("win.add-property")
    app.wait_for_title("New Property")
    app.press("Add")
    app.find("Pick a condition.")
    pick(app, "Pick an Input", "press")
    pick(app, "Pick a Condition", "phase == broken")
    app.screenshot("property-form")
    app.press("Add")
    app.find("Fails: never phase == broken")

    # Chance alone would never break the lamp, so the debugger must have been given the draw.
    app.click(re.compile("^It fails if press arrives at 0 and Lamp draws true at 0"), "list item")
    app.find(re.compile("^phase.*broken|^broken"))
    app.screenshot("property-opened")
    editor = app.text_view()
    assert "  offer press every 1\n  always not (phase == broken)\n" in editor.text

    editor.set_text(LAMPS.replace("1e-9", "0") + MORE)
    app.action("win.explore-properties")
    app.find("Timing Diagrams of Both Models")
    app.find(re.compile("^Exploring 2 of 2: [1-9]"))
    app.screenshot("property-exploring")
    app.press("Stop Exploring")
    app.find("0 of 2 hold")
    app.find("Not explored: endless")

    app.click(app.find("Draw States", "button", within=app.find("Fails: alike")))
    app.find("Graph of 2 states")
    app.wait_for_title("States of Lamp")
    app.screenshot("property-states")
    app.key("Escape")
    app.wait_for_title(".devs")
    app.click(re.compile("^It fails if press arrives at 0 and again at 2"), "list item")
    app.find("t = 3")
    app.screenshot("property-difference")


harness.main(1366, 768)
