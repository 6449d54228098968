"""Arranging a diagram by hand, with the mouse and the keyboard, while a run keeps its moment."""
import re

import harness
from diagrams import Diagram

LINE = """devs 1
use std

coupled Line {
  component g = RandomGenerator(10) @ (0, 0)  # stays
  component p = Processor(50) @ (300, 100)
  component t = Transducer(100) @ (700, 0)
  couple g.out -> p.in
  couple p.out -> t.solved
}
"""


def test_arranging(app):
    diagram = Diagram(app, app.open_model(LINE))
    app.action("win.step")
    diagram.find("p: Processor(50), phase busy")

    app.click("Arrange")
    app.find("Add Note…")
    app.screenshot("arranging-menu")
    app.press("Add Note…", "menu item")
    diagram.choose("Text of the Note", 'One "job" at a time')
    diagram.save_with('note "One \\"job\\" at a time" @ (')
    note = diagram.find("Note: One")
    x, y = app.point(note, 0.98, 0.9)
    app.drag((x, y), (x + 60, y + 30), steps=2)
    width = int(re.search(r"size \((\d+)", diagram.save_with("size ("))[1])
    app.key("shift+Right")
    diagram.save_with(f"size ({width + 10},")
    app.key("Return")
    diagram.choose("Text of the Note", "Busy")
    diagram.find("Note: Busy")

    x, y = app.point(diagram.find("g.out → p.in"))
    app.drag((x, y), (x + 30, y + 30), steps=2)
    diagram.find("g.out → p.in, internal coupling, routed by hand")
    diagram.save_with("route g.out -> p.in @ (")

    app.click(app.point(diagram.find("p:"), 0.5, 0.15))
    app.key("ctrl+shift+f")
    diagram.save_with("show p flipped\n")
    app.action("win.add-frame")
    diagram.choose("Name of the Frame", "Work")
    diagram.save_with('frame "Work" @ (270, 40) size (')

    app.drag(diagram.find("t.solved,"), diagram.find("t.arrived,"), steps=2)
    diagram.save_with("show t ports solved, arrived")
    app.click(app.point(diagram.find("t:"), 0.5, 0.1))
    app.action("win.order-ports")
    app.press("Move solved Down")
    app.screenshot("arranging-ports")
    app.key("Escape")
    app.wait_gone("Move solved Down")
    app.action("win.hide-unused-ports")
    diagram.save_with("show t compact\n")
    diagram.wait_gone("t.arrived,")
    app.action("win.undo")
    diagram.find("t.arrived,")
    diagram.find("p: Processor(50), phase busy")

    app.click(diagram.find("p.out → t.solved"))
    app.find("Deliver", "text")
    app.screenshot("arranging-wire")
    app.drag(diagram.find("t.solved,"), diagram.find("t.arrived,"), steps=2)
    assert "solved" not in diagram.save_with("couple p.out -> t.arrived")

    app.click(app.point(diagram.find("g:"), 0.5, 0.15))
    app.key("ctrl+g")
    app.find(re.compile("“g” gets other random numbers"))
    app.screenshot("arranging-group")
    app.key("Escape")
    app.wait_gone("Name the New Coupled Model")
    app.click(app.point(diagram.find("p:"), 0.5, 0.15))
    app.key("Delete")
    text = diagram.save_with("Transducer(100) @ (700, 0)\n  note")
    assert "route" not in text and "show" not in text and "(0, 0)  # stays" in text


harness.main()
