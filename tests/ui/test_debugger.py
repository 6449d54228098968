"""Stepping both ways, breakpoints, injection and the panes that show a run."""
import re

import harness

SERVER = """devs 1
atomic Server(service: real = 5) {
  inport in: int
  outport out: int
  phases passive, busy
  state job: int
  external {
    on in(j) {
      if phase == passive { job = 100 div j; hold busy for service }
    }
  }
  output { send out(job) }
}
"""

# At 2 the echo's time is up just as the next ping comes.
TIE = """devs 1
atomic Ping { outport out; init { sigma = 1 }; output { send out }; internal { sigma = 1 } }
atomic Echo {
  inport in
  phases passive, busy
  external { if phase == passive { hold busy for 1 } }
}
coupled Tie { component ping = Ping(); component echo = Echo(); couple ping.out -> echo.in }
"""


def expect(app, *patterns):
    """Waits for each of the texts, from its start, in the window."""
    for pattern in patterns:
        app.find(re.compile("^" + pattern))


def open_dialog(app, key, title):
    app.key(key)
    app.wait_for_title(title)


def close_dialog(app, title, keys):
    keys()
    app.wait_for(lambda: title not in (app.title() or title), "the dialog to close")


def inject(app, value, time=""):
    open_dialog(app, "ctrl+i", "Inject")
    close_dialog(app, "Inject", lambda: app.type(f"{value}\t{time}\n"))


def test_stepping_both_ways_and_a_condition(app):
    """Jobs arrive at 10, 20… and each is served for 6."""
    app.start("--example", "gpt")
    app.select("processor")
    expect(app, "phase = passive", "tN = ∞")
    app.click("Step")
    expect(app, "t = 10$", "phase = busy, just changed", "tN = 16",
           "processor got Job 1 while passive")
    app.key("F4")
    expect(app, "t = 16$", "phase = passive, just changed")
    app.click("Step Back")
    expect(app, "t = 10$", "phase = busy")

    open_dialog(app, "ctrl+shift+b", "Breakpoints")
    app.type("processor.job.id == 4\n")
    expect(app, "When processor.job.id == 4")
    close_dialog(app, "Breakpoints", lambda: app.key("Escape"))
    app.key(*["ctrl+bracketright"] * 8, "ctrl+r")
    expect(app, "Stopped at a breakpoint", "t = 40$", r"job = Job\(id: 4")

    # The ruler begins just right of the names, with time 0.
    app.click(app.point(app.find("Timing Diagram"), 230, 15))
    expect(app, "phase = passive", "tL = 0")
    app.action("win.export-timing")
    app.choose_file(app.folder / "timing.pdf")
    app.wait_for((app.folder / "timing.pdf").exists)
    app.action("win.export-page")
    app.find("Steps to record", "spin button").set_value(3)
    app.click("Export…")
    app.choose_file(app.folder / "gpt.html")
    app.wait_for((app.folder / "gpt.html").exists)
    assert re.findall("<b>t = (.*?)</b>", (app.folder / "gpt.html").read_text()) == [
        "0", "10", "16", "20"]


def test_injection_a_line_and_an_error(app):
    path = app.open_model(SERVER)
    expect(app, "Nothing is scheduled")
    inject(app, 4)
    expect(app, "An input for Server is waiting")
    app.key("F4")
    expect(app, "job = 25, just changed")
    inject(app, 0, time=7)

    app.action("win.save-inputs")
    app.choose_file(app.folder / "inputs.csv")
    app.wait_for((app.folder / "inputs.csv").exists)
    printed = app.cli("run", path, "--input", "inputs.csv", "--until", 6).stdout
    assert printed == "time,port,value\n5,out,25\n"

    # The breakpoint moves down with its line, and the inputs outlast the edit.
    app.key("ctrl+shift+r")
    app.click(app.text_view())
    app.key("ctrl+Home", *["Down"] * 11, "ctrl+b", "Return")
    expect(app, "An input for Server is waiting")
    app.key("ctrl+r")
    expect(app, "Stopped at a breakpoint. Server is about to run line 13", "phase = busy", "σ = 0")
    app.key("ctrl+r")
    expect(app, "Stopped at an error", "t = 7$")
    app.key("F3")
    expect(app, "t = 5$", "phase = passive, just changed")

    app.action("win.load-inputs")
    app.choose_file(app.write("dated.csv", "time,port,value\n2026-03-02 08:45,in,4\n"))
    app.find("Start", "text").set_text("8:00")
    app.click("Load")
    expect(app, ".*first event is at t = 45")


def test_only_an_edit_that_matters_restarts_the_run(app):
    app.open_model(TIE)
    app.key("F4", "F4")
    app.select("echo")
    expect(app, "t = 2$")
    timing = app.find("Timing Diagram")
    app.wait_for(lambda: "t = 2" in timing.description, "the tracks to be read out")

    app.click(app.text_view())
    app.key("ctrl+End", "Left", "Left", "Left")
    app.type("\n# a remark\n")
    app.action("win.view", "diagram")
    app.action("win.arrange")
    app.key("F4")
    expect(app, "t = 3$")
    app.text_view()
    app.type("inport more\n")
    expect(app, "t = 0$")


def test_formalisms_events_and_causes(app):
    app.open_model(TIE)
    app.press("Parallel")
    expect(app, "They first differ at t = 2: echo’s phase is busy under Parallel DEVS", "t = 2")

    app.click("Protocol")
    chart = app.find("Protocol Chart")
    app.wait_for(lambda: "Tie → echo: (*, 2)" in chart.description, "the echo's turn")

    app.click("Events")
    app.click("Filter the Events")
    app.type("echo passive")
    expect(app, "1 event$")
    app.click(app.find(re.compile("^At t = 2, echo ran δint"), "list item", app.find("Event List")))
    expect(app, "At t = 2, echo ran δint", "↑ At t = 1, ping sent a signal on out")


harness.main()
