"""The first laboratory: a queue is drawn with the pointer, set up in the inspector, measured
and varied."""
import csv
import math
import re

import harness
from diagrams import Diagram

BLANK = "devs 1\n\ncoupled Bank {\n}\n"


def pick(app, name, steps, within):
    """Moves so many places down a drop-down list."""
    choices = app.find(name, "combo box", within)
    app.click(choices)
    app.find("Formula" if "Distribution" in name else "least_loaded", "label", choices)
    app.key(*["Down"] * steps, "Return")


def fill(app, name, text, within=None):
    app.click(app.find(name, "text", within))
    app.key("ctrl+a")
    app.type(text + "\n")


def count_waiting(servers):
    """Erlang's formula for the mean line, at a load of 1."""
    last = servers / (servers - 1) / math.factorial(servers)
    return last / (sum(1 / math.factorial(k) for k in range(servers)) + last) / (servers - 1)


def read_result(app, name, pane):
    button = app.find(re.compile(f"^station: {name} "), "button", pane)
    return float(button.name.split()[-1].rstrip("%").replace("–", "nan"))


def read_and_vary(app):
    """The queue has two servers and a load of 1."""
    app.click("Results")
    skip = app.find("Skip Ahead", "button")
    pane = skip.parent.parent
    app.click(skip)
    app.find(re.compile(r"^Time 0 to \d{5}\."), within=pane)
    assert abs(read_result(app, "Utilisation", pane) - 50) < 4
    assert abs(read_result(app, "Mean line", pane) - count_waiting(2)) < 0.12
    fill(app, "Warm-Up of the Results", "200", pane)
    app.find(re.compile("^Time 200 to"), within=pane)
    app.find(re.compile("^This is one random run"), within=pane)
    app.hover(app.find(re.compile("^station: Longest line"), "button", pane))
    measure = app.find("Measure in an Experiment", "button", pane)
    app.screenshot("queues-results")
    app.click(measure)
    app.click("Add Parameter…", "button")
    app.find("Find a parameter")
    app.type("servers\n")
    app.wait_gone("Find a parameter")
    fill(app, "station.servers to", "4")
    fill(app, "Replications", "20")
    app.click("Run Experiment", "button")
    app.find("60 runs")
    measures = app.find("Measure to Plot", "combo box")
    app.click(measures)
    app.find("station_longest_line", "label", measures)
    app.key("Down", "Return")
    app.screenshot("queues-experiment")
    app.click("Export the Plot or the Table")
    app.press("Plot as CSV…", "menu item")
    app.choose_file(app.folder / "plot.csv")
    app.wait_for((app.folder / "plot.csv").exists)
    app.wait_for_title("model.devs")
    rows = list(csv.DictReader((app.folder / "plot.csv").read_text().splitlines()))
    assert [(row["measure"], row["x"]) for row in rows] == [
        ("station_mean_line", servers) for servers in "234"], rows
    for row in rows:
        exact, margin = count_waiting(int(row["x"])), float(row["high"]) - float(row["mean"])
        # Half as wide again as the 95% interval makes three standard errors.
        assert abs(float(row["mean"]) - exact) < 1.5 * margin < exact / 2, row
    app.action("win.go-back")
    app.action("win.show-panes")


def test_a_queue_with_two_servers(app):
    diagram = Diagram(app, app.open_model(BLANK, dark=True))
    palette = app.find("Search types").parent
    app.screenshot("queues-palette")
    for kind, x in ("Source", 110), ("Station", 360):
        app.drag(app.find(kind, "button", palette), app.point(diagram.canvas, x, 110))
        diagram.find(kind.lower() + ":")
    diagram.couple("source.out", "station.in")
    diagram.find("source.out → station.in")

    app.click(diagram.find("source:"))
    # Searching the whole window, with its palette, would take most of the test's time.
    side = app.find("Height of the Dashboard").parent
    pick(app, "Distribution of gap", 1, side)
    diagram.save_with("Source(gap: exponential(10))")
    app.screenshot("queues-source")
    app.click(diagram.find("station:"))
    pick(app, "Distribution of service", 1, side)
    app.find("Density of service, mean 5", within=side)
    fill(app, "mean of service", "10", side)
    app.find("Density of service, mean 10", within=side)
    fill(app, "servers", "2", side)
    diagram.save_with("Station(service: exponential(10), servers: 2)")
    app.screenshot("queues-station")
    read_and_vary(app)
    diagram.save_with("  warmup 200\n")

    # A second station gets copies of the jobs, until a dealer shares them out.
    search = app.find("Search types")
    for word, kind in {"server": "Station", "router": "Dealer", "arrivals": "Source",
                       "sink": "Sink", "queue": "Station"}.items():
        search.set_text(word)
        app.wait_for(lambda: [row.name for row in app.find_all(
            role="list item", within=search.parent)][:1] == [kind], f"{kind} first for {word}")
    app.screenshot("queues-search")
    search.set_text("FifoProcessor")
    app.drag(app.find("FifoProcessor", "list item", search.parent),
             app.point(diagram.canvas, 360, 290))
    fill(app, "service", "uniform(1, 2)", side)
    app.find(re.compile("^processor.service is drawn once"))
    app.screenshot("queues-once")
    app.click("Change to Station", "button")
    diagram.save_with("component processor = Station(service: uniform(1, 2))")
    app.find("Density of service, mean 1.5", within=side)
    diagram.couple("source.out", "processor.in")
    app.find(re.compile("^Each server gets a copy of every job from source.out"))
    app.screenshot("queues-copies")
    app.click("Add a Dealer", "button")
    app.wait_gone("Add a Dealer")
    app.click(diagram.find("dealer:"))
    pick(app, "policy", 1, side)
    diagram.save_with("Dealer(n: 2, policy: at_random)")
    app.screenshot("queues-dealer")
    app.click(diagram.find("source:"))
    app.click(app.find("started", "switch", side))
    assert "couple dealer.out[1] -> processor.in" in diagram.save_with("started: false")

    # A slider moves the mean, and keeps the distribution.
    app.click(app.find("gap", "label", side), button=3)
    app.press("Add a Slider", "menu item")
    app.find(re.compile("gap$"), "slider", side).set_value(4)
    app.find("now exponential(4)", within=side)
    app.screenshot("queues-slider")


harness.main(1366, 768)
