"""The Tests view: from a failure to its moment, and from a run to a test."""
import re

import harness

SERVER = """devs 1
atomic Server(service: real = 5) {
  inport in: int
  outport out: int
  phases passive, busy
  state job: int
  external { on in(j) { job = j; hold busy for service } }
  output { send out(job) }
}
"""

TESTS = """
test "serves a job" for Server() { at 0 send in(1); at 5 expect out(1) }
test "drops a <second> job" for Server(3) {
  at 4 send in(1)
  at 4 send in(2)
  at 7 expect out(1)
  at 8 expect phase == busy
}
"""


def test_a_failure_opens_at_its_moment(app):
    app.open_model(SERVER + TESTS)
    app.key("ctrl+t")
    app.find("1 passed, 1 failed")
    app.find("Failed: drops a <second> job")
    failure = app.find("At time 7, expected out(1) but got out(2).", "list item")
    app.wait_for(lambda: failure.is_("focused"), "the first failure to have the keyboard")
    app.screenshot("tests-failed")
    app.key("Return")
    app.find("t = 7")
    app.find(re.compile("^job = 2"))
    app.screenshot("tests-opened")

    editor = app.text_view()
    editor.set_text(editor.text.replace("out(1)\n  at 8 expect phase == busy", "out(2)"))
    app.action("win.run-tests")
    app.find("2 passed, 0 failed")


def test_a_run_becomes_a_test(app):
    app.open_model(SERVER, dark=True)
    app.action("win.record-test")
    app.find(re.compile("^Run the model first"))
    app.screenshot("tests-idle")
    app.click("Inject…", "button")
    app.wait_for_title("Inject")
    app.type("41\t30")
    app.press("Inject Another")
    app.find(re.compile("^t = 30: 41 on"))
    app.screenshot("tests-inject")
    app.press("Remove All")
    app.wait_gone(re.compile("^t = 30: 41 on"))
    app.type("42\t2\n")
    app.wait_for_title(".devs")
    app.action("win.step")
    app.action("win.step")
    app.find("t = 7")
    app.action("win.record-test")
    app.find("Passed: recorded run 1")
    app.screenshot("tests-recorded")
    assert "  at 2 send in(42)\n  at 7 expect out(42)\n" in app.text_view().text


harness.main(1024, 768)
