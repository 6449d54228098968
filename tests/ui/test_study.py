"""A family is pruned, grown and swept in the window."""
import csv
import re

import harness

SHOP = """use std
coupled Shop(period: real = 10) {
  outport out: Job
  component source = choose { steady: Generator(period), rush: Generator(period / 2) }
  component server = choose { quick: Processor(2), slow: Processor(8) }
  require source == rush implies server == quick
  couple source.out -> server.in
  couple server.out -> out
}
"""


def test_pruning_and_sweeping(app):
    app.open_model(SHOP)
    app.click("Family")
    app.find("3 prunings")
    app.press("source = rush")
    app.find("1 pruning")
    app.find("server = slow, ruled out")

    app.press("Add Alternative to server")
    app.wait_for_title("Add Alternative")
    app.type("queued\tFifoProcessor(7)\n")
    app.find("server = queued, ruled out")
    app.wait_for_title("model.devs")
    app.action("win.save-pruning")
    app.wait_for_title("Save Pruning")
    app.type("busy\n")
    app.wait_for_title("model.devs")
    app.action("win.export-plain-model")
    app.choose_file(app.folder / "plain.devs")
    app.wait_for((app.folder / "plain.devs").exists)
    assert app.cli("run", "plain.devs", "--until", 8).stdout.splitlines()[1].startswith("7,out,")
    app.wait_for_title("model.devs")
    app.action("win.clear-choices")
    app.find("4 prunings")

    app.action("win.new-experiment")
    for button, prompt, words in [
            ("Add Parameter…", "Find a parameter", "every pruning"),
            ("Add Measure…", "Find a result, or type an expression", "Shop: Sent on out, count")]:
        app.click(button, "button")
        app.find(prompt)
        app.type(words + "\n")
        app.wait_gone(prompt)
    app.click("Run Length", "text")
    app.key("ctrl+a")
    app.type("107\n")
    app.click("Run Experiment", "button")
    app.find("40 runs")
    app.action("win.export-summary")
    app.choose_file(app.folder / "summary.csv")
    app.wait_for((app.folder / "summary.csv").exists)
    rows = csv.DictReader((app.folder / "summary.csv").read_text().splitlines())
    # The jobs of times 10 to 100, or 5 to 105; the slow server does not finish the last.
    assert [(row["server"], row["mean"]) for row in rows
            if row["measure"] == "out_count"] == [
        ("quick", "10"), ("slow", "9"), ("queued", "10"), ("quick", "21")]

    app.wait_for_title("model.devs")
    app.click(app.find("rush", within=app.find("Table of the Results")), count=2)
    app.find(re.compile("seed 1 is ready"))
    app.click("Family")
    app.find("source = rush, chosen")
    assert 'pruning "busy" for Shop() {\n  choose source = rush\n}' in app.text_view().text


harness.main()
