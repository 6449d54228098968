"""Simplifying a component in the window, and running the result."""
import re

import harness

SERVER = (harness.SOURCE / "models/simplification/10-server.devs").read_text()


def open_dialog(app):
    app.click(re.compile("^server: Server"), button=3)
    app.press("Simplify…", "menu item")
    app.find("Elapsed-Time Intervals")


def saved(app, path, condition):
    def is_saved():
        app.action("win.save")
        return condition(path.read_text())

    app.wait_for(is_saved, "the saved text")


def test_replace_run_and_undo(app):
    path = app.open_model(SERVER)
    open_dialog(app)
    app.screenshot("simplify-settings")
    app.press("Simplify")
    app.find(re.compile("^Good fit"))
    app.find("throughput")
    app.find(re.compile("job identities"))
    app.screenshot("simplify-result")
    app.press("Replace")
    app.find(re.compile("^server: LumpedServer"))

    app.click("Step")
    app.find(re.compile("^server: LumpedServer.*busy"))
    # The first step opens this pane, which moves the boxes.
    app.point(app.find("Timing Diagram"))
    app.click(re.compile("^server: LumpedServer"), count=2)
    app.wait_gone(re.compile("^server: LumpedServer"))
    app.screenshot("simplify-graph")

    saved(app, path, lambda text: "component server = LumpedServer()" in text)
    app.action("win.undo")
    saved(app, path, lambda text: text == SERVER)


def test_join_as_an_alternative(app):
    path = app.open_model(SERVER, dark=True)
    open_dialog(app)
    app.press("Simplify")
    app.find(re.compile("^Good fit"))
    app.screenshot("simplify-result-dark")
    app.press("Add as Alternative")
    app.find(re.compile("^server: .*LumpedServer"))
    choice = "choose { detailed: Server(service), lumped: LumpedServer() }"
    saved(app, path, lambda text: choice in text)

    app.action("win.undo")
    app.find(re.compile("^server: Server"))
    assert not app.find_all(re.compile("no alternative"))
    app.action("win.redo")
    saved(app, path, lambda text: choice in text)
    assert not app.find_all(re.compile("^server: .*LumpedServer"))


harness.main(1024, 768)
