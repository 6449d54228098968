"""Random use, also while a model runs, brings no crash, freeze or warning.

IMMINENT_MONKEY=SEED:EVENTS asks for a longer visit. A seed fixes the input, but not its timing.
"""
import os
import random
import re

import harness
from monkey import Monkey, Pen

SEED, N_EVENTS = map(int, os.environ.get("IMMINENT_MONKEY", "1:150").split(":"))
EVENTS_PER_MODEL = 250
MODELS = sorted(harness.SOURCE.glob("models/*/*.devs"))
# GTK 4.8 logs this, and carries on, when a popup's anchor lies outside the screen.
OFF_SCREEN = re.compile(r".*gdk_monitor_get_geometry: assertion 'GDK_IS_MONITOR.*")


def visit(number, model):
    def test(app):
        seed = f"{SEED}/{number}"
        pen = Pen(app, seed)
        try:
            app.write("data.csv", "time,port,value\n1,in,1\n")
            app.open_model(model.read_text(), G_DEBUG="")
            pen.prove()
            app.key("ctrl+r")
            monkey = Monkey(app, pen, seed)
            monkey.play(min(EVENTS_PER_MODEL, N_EVENTS - number * EVENTS_PER_MODEL))
            # It may have left any dialog open.
            app.kill()
            app.write(".log", OFF_SCREEN.sub("", app.log()))
        finally:
            pen.close()

    test.__name__ = f"test_{number}_{model.stem}"
    return test


for number in range(-(-N_EVENTS // EVENTS_PER_MODEL)):
    globals()[f"test_{number}"] = visit(number, random.Random(f"{SEED}/{number}").choice(MODELS))

harness.main()
