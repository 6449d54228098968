"""Making an atomic model with the form, the phase graph and the code editors."""
import re

import harness

EMPTY = "devs 1\n\n# A lamp.\natomic Lamp {\n}\n"
BLINKER = """atomic Blinker {
  outport out: int
  phases dark, lit
  init { hold lit for 2 }
  internal { passivate }
}
"""
RIVALS = """atomic Rivals {
  inport go
  phases a, b
  state n: int
  external {
    on go {
      if phase == a and n > 1 { n = 0 } else if phase == a and n > 2 { hold b for 1 }
    }
  }
}
"""


def document(app):
    text = app.text_view().text
    app.action("win.view", "diagram")
    return text


def answer(app, title, *keys):
    """Types into a dialog that is coming up, and waits until it has gone."""
    app.wait_for_title(title)
    for text in keys:
        app.type(text)
    app.wait_for_title(".devs")


def test_draw_a_model_and_run_it(app):
    path = app.open_model(EMPTY)
    app.press("Add Output Port")
    answer(app, "New Output Port", "glow\n")
    app.action("win.add-phase")
    answer(app, "New Phase", "lit\n")

    app.drag(app.find(re.compile("Phase passive")), app.find("Phase lit"))
    app.find("Transition Editor")
    app.type("3\n")
    app.find(re.compile("Internal transition from passive to lit"))
    app.drag(app.find("Phase lit"), app.find(re.compile("Phase passive")))
    app.find("Transition Editor")
    app.type("1")
    app.click("Pick an Output")
    app.press("Send on glow", "menu item")
    app.type("7")
    app.screenshot("transition")
    app.key("Return")
    app.find("Internal transition from lit to passive: glow!7")

    app.action("win.step")
    app.find("Phase lit, current")
    app.screenshot("drawn")
    app.key("ctrl+s")
    app.wait_for(lambda: "glow(7)" in path.read_text(), "the file to be saved")
    assert "# A lamp." in path.read_text()
    assert app.cli("run", path, "--until", 10).stdout == "time,port,value\n4,glow,7\n8,glow,7\n"

    app.key(*["ctrl+z"] * 4)
    app.wait_for(lambda: document(app) == EMPTY, "four steps to undo four gestures")


def test_code_editor_keeps_broken_typing(app):
    app.open_model(BLINKER)
    app.press("Code")
    editor = app.find("Output", "text")
    app.click(editor)
    app.type("if true { send o")
    app.find(": int")
    app.screenshot("completion")
    app.key("Down", "Return")
    app.type("(1) }")
    app.find("Internal transition from lit to dark: out!1")

    app.type(" } nonsense {")
    app.find(re.compile("nonsense"), "label")
    app.screenshot("broken")
    assert editor.text == "if true { send out(1) } } nonsense {"
    assert "output { if true { send out(1) } } nonsense { }" in document(app)

    app.click(editor)
    app.wait_for(lambda: app.key("ctrl+z") or editor.text == "", "undo to empty the editor")
    assert document(app) == BLINKER


def check_debugging_in_library(app):
    """The processor is on show. It gets a job, and is done with it 3 later."""
    app.press("Code")
    app.click(app.point(app.find("Internal transition", "text"), 20, 16))
    app.action("win.step")
    app.find(re.compile("External transition from passive to busy.*, just taken"))
    app.find("Ran: job = Job 1, phase = busy, σ = 3", "label")
    app.screenshot("ran")
    app.action("win.step")
    app.find(re.compile(r"about to run line \d+ of std.devs: passivate"))
    app.find(re.compile(r"Stopped at line \d+"), "label")
    app.screenshot("stopped")
    app.action("win.step")
    app.find(re.compile("Internal transition from busy.*, just taken"))
    app.action("win.step-back")
    app.find(re.compile("External transition from passive to busy.*, just taken"))
    assert len(app.find_all(re.compile("just taken"))) == 1

    # The library's own window has the same breakpoint, on the same line.
    app.action("win.go-to-definition")
    app.wait_for_title("std.devs")
    app.key("Home", *["Down"] * 12, "ctrl+b", "ctrl+shift+b")
    app.wait_for_title("Breakpoints")
    assert not app.find_all(re.compile("^At line"))
    app.key("Escape")
    app.wait_for_title("std.devs")
    app.key("Up", "ctrl+b")
    app.screenshot("library")
    app.key("ctrl+w")
    app.wait_for_title("model.devs")
    app.action("win.step")
    app.find(re.compile(r"about to run line \d+ of std.devs: send out"))


def edit_by_labels(app):
    sending = app.find(re.compile("Internal transition from busy.*out!job"))
    app.click(sending, count=2)
    app.find("Transition Editor")
    app.type("; send out(Job(9))\n")
    app.find(re.compile(r"Internal transition from busy.*out!job.out!Job\(9\)"))

    app.click(re.compile("External transition from passive"))
    app.key("Return")
    app.click(app.find("Outputs", "text"))
    app.type("send out(j)\n")
    app.find(re.compile("“j” is gone by the time of the outputs"))
    app.screenshot("answer")
    app.key("Left")
    app.type("ob")
    app.click(app.find("Next time", "text"))
    app.key("ctrl+a")
    app.type("service\n")
    app.find(re.compile("Internal transition from answering to busy: out!job"))
    app.screenshot("answered")
    app.key("ctrl+z")
    app.wait_gone(re.compile("Phase answering"))


def test_library_model_and_formal_view(app):
    app.open_model("use std\ncoupled Shop { component p = Processor(3)\n"
                   "  component g = Generator(10); couple g.out -> p.in }\n")
    app.click(re.compile(r"^p\b"), count=2)
    check_debugging_in_library(app)
    app.press("Copy into This File")
    app.wait_gone("Copy into This File", "button")
    edit_by_labels(app)
    app.click(re.compile("Internal transition from busy"))
    app.key("Delete")
    app.wait_gone(re.compile("Internal transition from busy"))
    assert "component p = MyProcessor(3)" in document(app)

    app.action("win.view", "formal")
    app.find("Atomic Model MyProcessor")
    app.screenshot("formal")
    app.press("Export…")
    app.choose_file(app.folder / "p.tex")
    app.wait_for((app.folder / "p.tex").exists, "the export")
    assert r"\textit{service} = \text{3}" in (app.folder / "p.tex").read_text()


def test_arranging_a_pattern(app):
    def centre(name):
        return app.point(app.find(re.compile(f"^Phase {name}")))

    def wait_for_text(pattern):
        app.wait_for(lambda: app.key("ctrl+s") or re.search(pattern, path.read_text()), pattern)

    app.start()
    app.click(re.compile("New Atomic Model"))
    app.screenshot("blank")
    app.press("Generator")
    app.click("Phase active, current")
    path = app.folder / "ticker.devs"
    app.key("ctrl+s")
    app.choose_file(path)
    before = centre("passive"), centre("active")
    app.key("Return")
    answer(app, "Phase", "ticking\n")
    app.click(re.compile("Internal transition from ticking"))
    app.key("Return")
    app.find("Transition Editor")
    app.type("4\n")
    wait_for_text(r"(?s)(hold ticking for 4.*){3}")
    for old, new in zip(before, (centre("passive"), centre("ticking"))):
        assert abs(old[0] - new[0]) + abs(old[1] - new[1]) <= 2, (old, new)

    x, y = centre("passive")
    app.drag((x, y), (x, y - 40), steps=2)
    wait_for_text(r"passive @ \(0, -\d+\), ticking @ \(240, 0\)")
    x, y = app.point(app.find(re.compile("from ticking to passive")))
    app.drag((x, y), (x, y + 30), steps=2)
    wait_for_text(r"bend ticking -> passive @ \(-?\d+, \d+\)")
    app.screenshot("arranged")
    app.press("Unbend")
    wait_for_text(r"(?s)^(?!.*bend)")

    app.text_view().set_text(RIVALS)
    app.action("win.view", "diagram")
    app.click(re.compile(r": 2\. go\?"))
    app.press("Try Earlier")
    app.find(re.compile(r": 1\. go\?.\[n > 2\]"))
    app.key("Page_Down")
    app.find(re.compile(r": 2\. go\?.\[n > 2\]"))

    app.click("Confluent rule", "combo box")
    app.find("As my code says", "label")
    app.key("Down", "Return")
    rule = "  confluent {\n    external()\n    internal()\n  }\n}\n"
    app.wait_for(lambda: document(app) == RIVALS[:-2] + rule, "the confluent block")


harness.main()
