"""End-to-end tests of the real window, with a real pointer and keyboard.

    def test_stepping(app):
        app.start("--example", "gpt")
        app.click("Step")
        app.find(re.compile("busy"))

    harness.main()

main() runs each test_… function of the calling file, or those named on its command line, and
prints TAP. Each gets a fresh App with its own settings and folder. A test also fails if the
program logs a warning, crashes, or does not end cleanly. IMMINENT and IMMINENT_CLI name the
programs. With IMMINENT_SCREENSHOTS set to a folder, screenshots and pictures of failures go there.
"""
import os
import pathlib
import re
import subprocess
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from typing import Any

from gi.repository import Gio, GLib

from accessible import Widget, find_application
from desktop import PATIENCE, Desktop, Result, end_with_parent, wait_for

Name = str | re.Pattern[str]
Place = tuple[int, int]
Target = Name | Widget | Place

APP_ID = "org.imminent.Imminent"
APP_PATH = "/" + APP_ID.replace(".", "/")
SOURCE = pathlib.Path(__file__).resolve().parents[2]
TROUBLE = re.compile("WARNING|CRITICAL|runtime error:|Sanitizer")

GTK_SETTINGS = """[Settings]
gtk-enable-animations=false
gtk-cursor-blink=false
gtk-font-name=Cantarell 11
"""
# GTK shows an activated button as pressed for a quarter of a second, and only then clicks it.
PRESS_SECONDS = 0.27


def program(variable: str) -> str:
    return os.path.abspath(os.environ[variable])


class App:
    root: Widget  # once the program has started

    def __init__(self, desktop: Desktop) -> None:
        self.desktop = desktop
        self.folder = pathlib.Path(tempfile.mkdtemp(dir=desktop.folder))
        self.process: subprocess.Popen[bytes] | None = None
        self.write(".config/gtk-4.0/settings.ini", GTK_SETTINGS)
        self.env = dict(
            desktop.env, HOME=str(self.folder), XDG_CONFIG_HOME=f"{self.folder}/.config",
            XDG_DATA_HOME=f"{self.folder}/.data", XDG_STATE_HOME=f"{self.folder}/.state",
            GSETTINGS_BACKEND="keyfile", GSK_RENDERER="cairo", GDK_BACKEND="x11",
            GDK_DEBUG="gl-disable", GIO_USE_VFS="local", GIO_USE_VOLUME_MONITOR="unix",
            ADW_DISABLE_PORTAL="1", G_DEBUG="fatal-warnings",
            # GTK and the font libraries keep much until the process ends.
            ASAN_OPTIONS=os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0")

    # The program

    def write(self, name: str, contents: str | bytes) -> pathlib.Path:
        """Makes a file in the program's working folder, and gives its path."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path

    def start(self, *arguments: object, dark: bool = False, high_contrast: bool = False,
              **env: str) -> None:
        """Returns once a window has the keyboard."""
        if dark:
            env["ADW_DEBUG_COLOR_SCHEME"] = "prefer-dark"
        if high_contrast:
            env["ADW_DEBUG_HIGH_CONTRAST"] = "1"
        with open(self.folder / ".log", "a") as log:
            self.process = subprocess.Popen(
                [program("IMMINENT"), *map(str, arguments)], env=self.env | env, cwd=self.folder,
                stdout=log, stderr=log, preexec_fn=end_with_parent)
        self.wait_for(self.title, "a window")
        self.root = self.wait_for(lambda: find_application(self.desktop.bus), "accessibility")
        self.sync()

    def open_model(self, text: str | bytes, name: str = "model.devs",
                   **options: Any) -> pathlib.Path:
        path = self.write(name, text)
        self.start(path, **options)
        return path

    def cli(self, *arguments: object) -> subprocess.CompletedProcess[str]:
        return subprocess.run([program("IMMINENT_CLI"), *map(str, arguments)], env=self.env,
                              cwd=self.folder, capture_output=True, text=True, timeout=PATIENCE)

    def kill(self) -> None:
        """As a crash or a power cut would."""
        assert self.process
        self.process.kill()
        self.wait_for_exit()

    def wait_for_exit(self) -> int:
        process, self.process = self.process, None
        assert process
        status = process.wait(PATIENCE)
        wait_for(lambda: not self._is_on_bus() and not self.title(), "the program to be gone")
        return status

    def quit(self) -> None:
        """Closes every window as a user would, discarding unsaved work."""
        def is_gone() -> bool:
            if not self.process or self.process.poll() is not None:
                return True
            try:
                self.action("app.quit")
                if self.title() == "Save Changes?":
                    self.key("alt+d")
            except (GLib.Error, AssertionError):
                pass  # It is on its way out.
            return False

        wait_for(is_gone, "the program to quit")
        status = self.wait_for_exit()
        assert status == 0, f"the program ended with status {status}"

    def log(self) -> str:
        path = self.folder / ".log"
        return path.read_text(errors="replace") if path.exists() else ""

    def _call(self, owner: str, path: str, interface: str, method: str,
              parameters: GLib.Variant | None = None) -> Any:
        return self.desktop.bus.call_sync(owner, path, interface, method, parameters, None,
                                          Gio.DBusCallFlags.NONE, int(PATIENCE * 1000), None)

    def _is_on_bus(self) -> Any:
        return self._call("org.freedesktop.DBus", "/", "org.freedesktop.DBus", "NameHasOwner",
                          GLib.Variant("(s)", (APP_ID,)))[0]

    def action(self, name: str, target: str | None = None) -> None:
        """Activates "app.NAME", or "win.NAME" of the newest window, once it is enabled."""
        scope, _, name = name.partition(".")
        path = APP_PATH
        if scope == "win":
            nodes = self._call(APP_ID, f"{path}/window", "org.freedesktop.DBus.Introspectable",
                               "Introspect")[0]
            path += "/window/" + max(re.findall(r'<node name="(\d+)"', nodes), key=int)
        self.wait_for(lambda: bool(self._call(APP_ID, path, "org.gtk.Actions", "Describe",
                                              GLib.Variant("(s)", (name,)))[0][0]),
                      f"{name} to be on")
        parameter = [] if target is None else [GLib.Variant("s", target)]
        self._call(APP_ID, path, "org.gtk.Actions", "Activate",
                   GLib.Variant("(sava{sv})", (name, parameter, {})))

    # Looking

    def wait_for(self, condition: Callable[[], Result | None],
                 what: str | Callable[[], str] = "a condition") -> Result:
        """Polls until the condition gives something true, and returns that."""
        def check() -> Result | None:
            assert self.process
            assert self.process.poll() is None, f"the program ended ({self.process.returncode})"
            try:
                return condition()
            except GLib.Error:
                return None  # A widget went while it was being read.

        return wait_for(check, what)

    def sync(self) -> None:
        """Returns once the program has worked off what was already in its queue."""
        self.wait_for(lambda: self.root.role, "an answer")

    def title(self) -> str | None:
        """Of the window that has the keyboard; None if there is none."""
        output = self.desktop.run("xdotool", "getactivewindow", "getwindowname", check=False)
        return output.strip() or "untitled" if output else None

    def wait_for_title(self, part: str) -> None:
        self.wait_for(lambda: part in (self.title() or ""), lambda: f"{part!r} in {self.title()!r}")

    def find_all(self, name: Name | None = None, role: str | None = None,
                 within: Widget | None = None) -> list[Widget]:
        """The widgets there are now with that name: a string, or a pattern to search for.
        The newest window's come first. Looking `within` a widget found earlier is quicker."""
        def matches(widget: Widget) -> bool:
            if name is not None and not (
                    name == widget.name if isinstance(name, str) else name.search(widget.name)):
                return False
            return role is None or role in widget.role

        tops = [within.read()] if within else reversed(self.root.read().children)
        return [widget for top in tops for widget in top.walk() if matches(widget)]

    def find(self, name: Name | None = None, role: str | None = None,
             within: Widget | None = None) -> Widget:
        """Waits for such a widget. A role such as "button" also matches "toggle button"."""
        return self.wait_for(lambda: self.find_all(name, role, within), f"{role or ''} {name!r}")[0]

    def wait_gone(self, name: Name | None = None, role: str | None = None,
                  within: Widget | None = None) -> None:
        self.wait_for(lambda: not self.find_all(name, role, within), f"{name!r} to go")

    def text_view(self) -> Widget:
        """Brings up the Text view, and gives its editor."""
        self.action("win.view", "text")
        return self.find("Model Text")

    def screenshot(self, name: str) -> None:
        if folder := os.environ.get("IMMINENT_SCREENSHOTS"):
            os.makedirs(folder, exist_ok=True)
            self.desktop.run("import", "-silent", "-window", "root", f"{folder}/{name}.png")

    # Pointer and keyboard

    def point(self, widget: Widget, x: float = 0.5, y: float = 0.5) -> Place:
        """A place on the screen, for a widget of the window that has the keyboard. A float is a
        fraction of its size, and an int is pixels from its corner."""
        seen: list[tuple[int, ...]] = [()]

        def settled() -> tuple[int, ...] | None:
            seen.append(widget.extents)
            return seen[-1] if seen[-1] == seen[-2] and seen[-1][2] > 0 else None

        left, top, width, height = self.wait_for(settled, f"{widget.name!r} to be placed")
        report = self.desktop.run("xdotool", "getactivewindow", "getwindowgeometry", "--shell")
        outer = {key: int(value) for key, value in re.findall(r"(\w+)=(-?\d+)", report)}
        border = (outer["WIDTH"] - widget.window.extents[2]) // 2
        return (outer["X"] + border + left + round(x * width if isinstance(x, float) else x),
                outer["Y"] + border + top + round(y * height if isinstance(y, float) else y))

    def _locate(self, target: Target, role: str | None = None) -> Place:
        if isinstance(target, tuple):
            return target
        return self.point(target if isinstance(target, Widget) else self.find(target, role))

    def xdotool(self, *arguments: object) -> None:
        self.desktop.run("xdotool", *arguments)

    def hover(self, target: Target, role: str | None = None) -> None:
        self.xdotool("mousemove", *self._locate(target, role))

    def click(self, target: Target, role: str | None = None, button: int = 1,
              count: int = 1) -> None:
        """The target is a name, a pattern, a widget, or a place from point(). The button is
        held for a moment, as a finger holds it: a click that takes no time can get lost."""
        stroke = ("mousedown", button, "sleep", 0.04, "mouseup", button, "sleep", 0.02)
        self.xdotool("mousemove", *self._locate(target, role), *stroke * count)

    def press(self, name: Name, role: str = "button") -> None:
        """Activates a button or menu item without the pointer, in whichever window it is."""
        widget = self.find(name, role)
        self.wait_for(lambda: widget.is_("sensitive"), f"{name!r} to be sensitive")
        is_button = "button" in widget.role
        widget.activate()
        if is_button:
            time.sleep(PRESS_SECONDS)
            self.sync()

    def select(self, component: str) -> None:
        """Clicks a component in the structure, which is opened for that."""
        self.action("win.show-panel", "structure")
        self.click(self.find(component, "list item", self.find("Structure", "list")))

    def drag(self, source: Target, target: Target, steps: int = 6) -> None:
        """GTK merges the motions of one frame, so each is given a frame of its own."""
        (x0, y0), (x1, y1) = self._locate(source), self._locate(target)
        self.xdotool("mousemove", x0, y0, "mousedown", 1)
        for step in (*range(1, steps + 1), steps):
            self.xdotool("mousemove", x0 + (x1 - x0) * step // steps,
                         y0 + (y1 - y0) * step // steps, "sleep", 0.02)
            self.sync()
        self.xdotool("mouseup", 1)

    def key(self, *keys: str) -> None:
        """In xdotool's spelling, such as "ctrl+s"."""
        self.xdotool("key", "--delay", 4, *keys)

    def type(self, text: str) -> None:
        for number, line in enumerate(text.split("\n")):
            if number:
                self.key("Return")
            if line:
                self.xdotool("type", "--delay", 4, "--", line)

    def choose_file(self, path: object) -> None:
        """Answers the file chooser that is coming up."""
        chooser = self.find("GtkFileChooserWidget").window
        self.wait_for_title(chooser.name)
        entry = self.wait_for(lambda: self._focused_entry(chooser), "the chooser's entry")
        entry.set_text(str(path))
        accept = self.find(re.compile("^(Open|Save|Select)$"), "button", chooser)

        def has_closed() -> bool:
            if self.title() != chooser.name:
                return True
            # A press is ignored while the chooser is still reading the folder.
            accept.activate()
            return False

        self.wait_for(has_closed, "it to close")

    def _focused_entry(self, chooser: Widget) -> Widget | None:
        entries = [entry for entry in self.find_all(role="text", within=chooser)
                   if entry.is_("focused")]
        if not entries:
            self.key("ctrl+l")
        return entries[0] if entries else None


def run_test(desktop: Desktop, test: Callable[[App], None]) -> str:
    """Gives the reasons why it failed; none if it passed."""
    app = App(desktop)
    reasons = ""
    try:
        test(app)
        if app.process:
            app.quit()
    except Exception:
        reasons = traceback.format_exc()
        app.screenshot(f"failed-{test.__name__}")
        if app.process:
            app.kill()
    if reasons or TROUBLE.search(app.log()):
        reasons += "The program's log:\n" + app.log()
    return reasons


def main(width: int = 1280, height: int = 820) -> None:
    tests = [test for name, test in vars(sys.modules["__main__"]).items()
             if name.startswith("test_") and (name in sys.argv or len(sys.argv) == 1)]
    desktop = Desktop(width, height)
    failures = 0
    print(f"1..{len(tests)}", flush=True)
    try:
        for number, test in enumerate(tests, 1):
            reasons = run_test(desktop, test)
            # On a busy machine a click can miss a widget that is still moving. A crash, a warning
            # or a wrong value gets no second try.
            if "AssertionError: gave up waiting" in reasons and not TROUBLE.search(reasons):
                print("# Trying again after:", *reasons.splitlines(), sep="\n# ", flush=True)
                reasons = run_test(desktop, test)
            failures += bool(reasons)
            print(f"{'not ok' if reasons else 'ok'} {number} {test.__name__}", flush=True)
            for line in reasons.splitlines():
                print("#", line, flush=True)
    finally:
        desktop.close()
    sys.exit(1 if failures else 0)
