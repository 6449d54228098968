"""Whole models with data, drawn from a blank one without opening Text or Code. Each has to pass
the test that was written for a hand-made twin."""
import re

import harness

CROSSING = """atomic Machine {
  inport button
  outport walk
  outport stop
  phases cars, people
  state requested: bool

  init { hold cars for 30 }
  external { on button { if phase == cars { requested = true } } }
  output {
    if phase == people { send stop } else if requested { send walk }
  }
  internal {
    if phase == cars and requested { hold people for 10 } else { hold cars for 30 }
    requested = false
  }
}"""
CROSSING_TEST = """
  at 40 send button
  at 45 send button
  at 60 expect walk
  at 65 send button
  at 70 expect stop
  at 101 send button
  at 130 expect walk
  at 140 expect stop
  until 300"""

SERVER = """atomic Machine(service: real = 5) {
  inport in: int
  outport out: int
  phases idle, busy
  state line: list<int>

  external {
    on in(job) { line.push(job) }
    if phase == idle { hold busy for service }
  }
  output { send out(line[0]) }
  internal {
    line.pop_front()
    if len(line) > 0 { hold busy for service } else { passivate }
  }
}"""
SERVER_TEST = """
  at 1 send in(7)
  at 1 send in(8)
  at 3 send in(9)
  at 6 expect out(7)
  at 11 expect out(8)
  at 16 send in(4)
  at 16 expect out(9)
  at 21 expect out(4)
  at 21 expect phase == idle"""

VENDING = """atomic Machine(price: int = 60) {
  inport coin: int
  outport can
  outport change: int
  phases idle, vending
  state credit: int

  external {
    if phase == vending { return }
    credit += sum(coin)
    if credit >= price { hold vending for 2 }
  }
  output {
    send can
    if credit > price { send change(credit - price) }
  }
  internal { credit = 0; passivate }
}"""
VENDING_TEST = """
  at 1 send coin(50)
  at 2 send coin(25)
  at 4 expect can
  at 4 expect change(15)
  at 10 send coin(50)
  at 11 send coin(10)
  at 13 expect can
  at 20 send coin(50)
  until 100"""


class Drawing:
    def __init__(self, app, first_phase="idle", **options):
        self.app = app
        self.path = app.open_model(f"atomic Machine {{\n  phases {first_phase}\n}}\n", **options)
        self.graph = app.find("Phase graph")
        self.card = None

    def part(self, pattern):
        return self.app.find(re.compile(pattern), within=self.graph)

    def phase(self, name):
        return self.part(f"^Phase {name}")

    def add_phase(self, name):
        self.app.action("win.add-phase")
        self.app.wait_for_title("New Phase")
        self.app.type(name + "\n")
        self.app.wait_for_title(".devs")
        self.phase(name)

    def draw(self, source, target):
        self.app.drag(self.app.point(self.phase(source), 0.5, 2), self.phase(target), steps=2)
        self.card = self.app.find("Transition Editor")

    def on_input(self, new_port=None):
        """Chooses the entry after the timeout: the first input, or else a new one."""
        self.app.click(self.app.find("When", "combo box", self.card))
        self.app.find("Input at a new port", "label", self.card)
        self.app.key("Down", "Return")
        for label, text in zip(("Name", "Type"), new_port or ()):
            self.fill(f"{label} of the new port", text)

    def timed(self):
        self.app.click(self.app.find("When", "combo box", self.card))
        self.app.find("Input at a new port", "label", self.card)
        self.app.key("Up", "Return")

    def fill(self, label, text):
        self.app.find(label, "text", self.card).set_text(text)

    def press(self, *labels):
        for label in labels:
            self.app.find(label, "button", self.card).activate()

    def declare(self, name, kind, **fields):
        self.app.find(f"The model has no “{name}” yet.", within=self.card)
        self.press(f"Declare as {kind}")
        for label, text in fields.items():
            self.fill(f"{label.title()} of {name}", text)

    def pick(self, menu, item):
        self.app.click(self.app.find(menu, within=self.card))
        self.app.find(item, "menu item", self.card).activate()

    def add(self, label):
        self.press("Add")
        self.part(re.escape(label))

    def check(self, twin, lines):
        app = self.app
        app.key("ctrl+s")
        app.wait_for(lambda: "internal" in self.path.read_text(), "the file to be saved")
        for text in twin, self.path.read_text():
            tested = app.write("tested.devs", f'{text}\ntest "twin" for Machine() {{{lines}\n}}\n')
            result = app.cli("test", tested)
            assert result.returncode == 0 and "1 passed" in result.stdout, (text, result)


def test_pedestrian_crossing(app):
    d = Drawing(app, "cars")
    d.add_phase("people")
    d.draw("cars", "people")
    app.type("30\trequested\t\tsend walk\n")
    d.declare("requested", "Variable")
    d.declare("walk", "Output Port")
    d.fill("Actions", "requested = false")
    app.screenshot("card")
    d.add("walk!")

    d.draw("cars", "cars")
    d.fill("Outputs", "")
    d.add("cars to cars: 2.")
    d.draw("people", "cars")
    app.type("10\t\t\tsend stop\n")
    d.declare("stop", "Output Port")
    d.add("stop!")
    d.draw("cars", "cars")
    d.on_input(("button",))
    d.pick("Pick an Action", "Set requested")
    d.add("requested = true")

    assert d.phase("people").description == "ignores button"
    d.check(CROSSING, CROSSING_TEST)


def test_fifo_server(app):
    d = Drawing(app, dark=True)
    d.add_phase("busy")
    d.draw("idle", "busy")
    d.on_input(("in", "int"))
    d.pick("Pick an Action", "Add to a New List")
    app.type("line")
    d.fill("Next time", "service")
    d.press("Add")
    d.declare("line", "Variable")
    d.declare("service", "Parameter", value="5")
    d.add("line.push(value)")

    d.draw("busy", "idle")
    d.fill("Outputs", "send out(line[0])")
    d.pick("Pick an Action", "Take the First from line")
    d.press("Add")
    d.declare("out", "Output Port")
    d.add("out!line[0]")

    d.draw("busy", "busy")
    d.pick("Pick an Action", "Add to line")
    d.add("busy to busy: in?value")

    d.draw("busy", "busy")
    d.timed()
    app.click(app.find("Only if", "text", d.card))
    app.type("len(li")
    app.find(": list<int>")
    app.key("Down", "Return")
    app.type(") > 1")
    d.pick("Pick an Action", "Take the First from line")
    d.add("[len(line) > 1]")
    d.check(SERVER, SERVER_TEST)


def test_vending_machine(app):
    d = Drawing(app)
    d.add_phase("vending")
    d.draw("idle", "vending")
    d.on_input(("coin", "int"))
    d.fill("Only if", "credit + value >= price")
    d.fill("Actions", "credit += value")
    d.fill("Next time", "2")
    d.press("Add")
    d.declare("credit", "Variable")
    d.declare("price", "Parameter", type="int", value="60")
    d.add("≥ price")

    d.draw("idle", "idle")
    d.pick("Pick an Action", "Increase credit")
    d.add("idle to idle: 2.")

    d.draw("vending", "idle")
    d.fill("Outputs", "send can")
    d.fill("Actions", "credit = 0")
    d.press("Add")
    d.declare("can", "Output Port")
    d.add("can!")

    d.draw("vending", "idle")
    d.timed()
    d.fill("Only if", "credit > price")
    d.fill("Outputs", "send can\nsend change(credit - price)")
    d.fill("Actions", "credit = 0")
    d.press("Add")
    d.declare("change", "Output Port")
    d.add("change!credit - price")
    d.check(VENDING, VENDING_TEST)


harness.main(1366, 768)
