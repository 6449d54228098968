"""Exercises: solving one of the course, saying what comes next, and making one."""
import re

import harness
from diagrams import Diagram

SHOP = """use std
coupled Shop {
  outport out: Job
  component customers = Generator(10)
  component till = Processor(4)
  couple customers.out -> till.in
  couple till.out -> out
}
test "the till gets busy" for Shop() { at 11 expect till.phase == busy; until 12 }
"""


def answer(app, time, *choices):
    app.find("Time of the Next Event").set_text(time)
    for choice in choices:
        app.click(app.find(choice, within=app.find("What Comes Next")))
    app.press("Answer")


def test_the_course(app):
    app.start()
    app.click("11. An Experimental Frame", "button")
    app.wait_for_title("kiosk.devs")
    app.find("0 of 3 checks pass")
    app.click(re.compile("^Failed: A quick kiosk"))
    app.find(re.compile("^t = 100"))
    assert not app.find_all(re.compile("^One output can feed"))
    app.press("Show Hint 1 of 3")
    app.find(re.compile("^One output can feed"))

    work = app.folder / ".data/imminent/course/kiosk.devs"
    diagram = Diagram(app, work)
    for source, target in (("meter.done", "customers.stop"), ("customers.out", "meter.arrived"),
                           ("kiosk.out", "meter.solved"), ("meter.turnaround", "turnaround"),
                           ("meter.loss", "loss")):
        diagram.couple(source, target)
        diagram.find(f"{source} → {target}")
    app.find("Solved. Well done!")
    app.screenshot("exercise-solved")
    app.press("Next Exercise")
    app.wait_for_title("workshop.devs")
    app.find("Not yet: A workshop saws and drills in 5 minutes")
    assert app.cli("test", work).stdout.endswith("3 passed, 0 failed\n")

    app.action("app.examples")
    app.find("1 of 16 solved")
    app.screenshot("exercise-gallery")
    app.press("13. Be the Simulator")
    app.wait_for_title("cafe.devs")
    app.find("Question 1 of 6")
    app.find("Everything is in its initial state.")
    assert not app.find_all(re.compile("σ = 4, imminent"))
    app.action("win.step")
    app.find(re.compile("^The run waits for your answer"))
    answer(app, "6", "waiter", "waiter sends order(1)")
    app.find("Not quite. The clock will show another time.")
    app.find("t = 0")
    app.screenshot("exercise-question")
    answer(app, "4")
    app.find("Right. At 4 the time is up for waiter, and waiter sends order(1).")
    app.find("t = 4")


def test_a_teacher_makes_one(app):
    model = app.open_model(SHOP, dark=True)
    app.action("win.view", "tests")
    app.press("Make an Exercise…")
    app.wait_for_title("Make an Exercise")
    app.type("A <b>shop")
    app.press("Save the Student’s Copy…")
    app.find("Write the task.")
    app.type("\tAdd a `till`.")
    app.click("component till = Processor(4)", "label")
    app.click("In the run of “the till gets busy”", "label")
    app.screenshot("exercise-making")
    app.press("Save the Student’s Copy…")
    app.choose_file(app.folder / "task.devs")
    app.wait_for_title("task.devs")
    app.find("A <b>shop")
    app.find("Add a till.")
    app.find("Not yet: the till gets busy")
    assert "till." not in (app.folder / "task.devs").read_text().partition("exercise")[0]
    assert model.read_text() == SHOP

    app.click("To answer: the till gets busy")
    app.find("Question 1 of 1")
    answer(app, "10", re.compile("^customers sends out"))
    app.find("Passed: the till gets busy")


harness.main(1366, 768)
