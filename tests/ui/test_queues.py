"""The first laboratory: a queue is drawn with the pointer and set up in the inspector."""
import csv
import re

import harness
from diagrams import Diagram

BLANK = "devs 1\n\ncoupled Bank {\n}\n"


def pick(app, name, steps):
    """Moves so many places down a drop-down list."""
    app.click(name, "combo box")
    app.find("Formula" if "Distribution" in name else "least_loaded", "label")
    app.key(*["Down"] * steps, "Return")


def fill(app, name, text):
    app.click(name, "text")
    app.key("ctrl+a")
    app.type(text + "\n")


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
    pick(app, "Distribution of gap", 1)
    diagram.save_with("Source(gap: exponential(10))")
    app.screenshot("queues-source")
    app.click(diagram.find("station:"))
    pick(app, "Distribution of service", 1)
    app.find("Density of service, mean 5")
    fill(app, "mean of service", "10")
    app.find("Density of service, mean 10")
    fill(app, "servers", "2")
    diagram.save_with("Station(service: exponential(10), servers: 2)")
    app.screenshot("queues-station")
    # Erlang's formula for a load of 1 on two servers: a third of the jobs wait, for 10 each.
    swept = app.cli("sweep", diagram.path, "--until", 100000, "--measure", "w=station.mean_wait")
    assert abs(float(next(csv.DictReader(swept.stdout.splitlines()))["w"]) - 10 / 3) < 0.8, swept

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
    fill(app, "service", "uniform(1, 2)")
    app.find(re.compile("^processor.service is drawn once"))
    app.screenshot("queues-once")
    app.click("Change to Station", "button")
    diagram.save_with("component processor = Station(service: uniform(1, 2))")
    app.find("Density of service, mean 1.5")
    diagram.couple("source.out", "processor.in")
    app.find(re.compile("^Each server gets a copy of every job from source.out"))
    app.screenshot("queues-copies")
    app.click("Add a Dealer", "button")
    app.wait_gone("Add a Dealer")
    app.click(diagram.find("dealer:"))
    pick(app, "policy", 1)
    diagram.save_with("Dealer(n: 2, policy: at_random)")
    app.screenshot("queues-dealer")
    app.click(diagram.find("source:"))
    app.click("started", "switch")
    assert "couple dealer.out[1] -> processor.in" in diagram.save_with("started: false")

    # A slider moves the mean, and keeps the distribution.
    app.click("gap", "label", button=3)
    app.press("Add a Slider", "menu item")
    app.find(re.compile("gap$"), "slider").set_value(4)
    app.find("now exponential(4)")
    app.screenshot("queues-slider")


harness.main(1366, 768)
