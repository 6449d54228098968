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
import traceback

from gi.repository import Gio, GLib

from accessible import find_application
from desktop import PATIENCE, Desktop, end_with_parent, wait_for

APP_ID = "org.imminent.Imminent"
APP_PATH = "/" + APP_ID.replace(".", "/")
SOURCE = pathlib.Path(__file__).resolve().parents[2]
TROUBLE = re.compile("WARNING|CRITICAL|runtime error:|Sanitizer")

GTK_SETTINGS = """[Settings]
gtk-enable-animations=false
gtk-cursor-blink=false
gtk-font-name=Cantarell 11
"""


def program(variable):
    return os.path.abspath(os.environ[variable])


class App:
    def __init__(self, desktop):
        self.desktop = desktop
        self.folder = pathlib.Path(tempfile.mkdtemp(dir=desktop.folder))
        self.process = None
        self.root = None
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

    def write(self, name, contents):
        """Makes a file in the program's working folder, and gives its path."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path

    def start(self, *arguments, dark=False, high_contrast=False, **env):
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

    def open_model(self, text, name="model.devs", **options):
        path = self.write(name, text)
        self.start(path, **options)
        return path

    def cli(self, *arguments):
        return subprocess.run([program("IMMINENT_CLI"), *map(str, arguments)], env=self.env,
                              cwd=self.folder, capture_output=True, text=True, timeout=PATIENCE)

    def kill(self):
        """As a crash or a power cut would."""
        self.process.kill()
        self.wait_for_exit()

    def wait_for_exit(self):
        process, self.process = self.process, None
        status = process.wait(PATIENCE)
        wait_for(lambda: not self._is_on_bus() and not self.title(), "the program to be gone")
        return status

    def quit(self):
        """Closes every window as a user would, discarding unsaved work."""
        def is_gone():
            if self.process.poll() is not None:
                return True
            try:
                self.action("app.quit")
                if self.title() == "Save Changes?":
                    self.key("alt+d")
            except (GLib.Error, AssertionError):
                pass  # It is on its way out.
            return False

        # GTK 4.8 complains if a tooltip comes up while its window closes.
        self.xdotool("mousemove", 0, 0)
        wait_for(is_gone, "the program to quit")
        status = self.wait_for_exit()
        assert status == 0, f"the program ended with status {status}"

    def log(self):
        path = self.folder / ".log"
        return path.read_text(errors="replace") if path.exists() else ""

    def _call(self, owner, path, interface, method, parameters=None):
        return self.desktop.bus.call_sync(owner, path, interface, method, parameters, None,
                                          Gio.DBusCallFlags.NONE, int(PATIENCE * 1000), None)

    def _is_on_bus(self):
        return self._call("org.freedesktop.DBus", "/", "org.freedesktop.DBus", "NameHasOwner",
                          GLib.Variant("(s)", (APP_ID,)))[0]

    def action(self, name, target=None):
        """Activates "app.NAME", or "win.NAME" of the newest window, once it is enabled."""
        scope, _, name = name.partition(".")
        path = APP_PATH
        if scope == "win":
            nodes = self._call(APP_ID, f"{path}/window", "org.freedesktop.DBus.Introspectable",
                               "Introspect")[0]
            path += "/window/" + max(re.findall(r'<node name="(\d+)"', nodes), key=int)
        self.wait_for(lambda: self._call(APP_ID, path, "org.gtk.Actions", "Describe",
                                         GLib.Variant("(s)", (name,)))[0][0], f"{name} to be on")
        parameter = [] if target is None else [GLib.Variant("s", target)]
        self._call(APP_ID, path, "org.gtk.Actions", "Activate",
                   GLib.Variant("(sava{sv})", (name, parameter, {})))

    # Looking

    def wait_for(self, condition, what="a condition"):
        """Polls until the condition gives something true, and returns that."""
        def check():
            assert self.process.poll() is None, f"the program ended ({self.process.returncode})"
            try:
                return condition()
            except GLib.Error:
                return None  # A widget went while it was being read.

        return wait_for(check, what)

    def sync(self):
        """Returns once the program has worked off what was already in its queue."""
        self.wait_for(lambda: self.root.role, "an answer")

    def title(self):
        """Of the window that has the keyboard; None if there is none."""
        output = self.desktop.run("xdotool", "getactivewindow", "getwindowname", check=False)
        return output.strip() or "untitled" if output else None

    def wait_for_title(self, part):
        self.wait_for(lambda: part in (self.title() or ""), lambda: f"{part!r} in {self.title()!r}")

    def find_all(self, name=None, role=None, within=None):
        """The widgets there are now with that name: a string, or a pattern to search for.
        The newest window's come first. Looking `within` a widget found earlier is quicker."""
        def matches(widget):
            if name is not None and not (
                    name == widget.name if isinstance(name, str) else name.search(widget.name)):
                return False
            return role is None or role in widget.role

        tops = [within.read()] if within else reversed(self.root.read().children)
        return [widget for top in tops for widget in top.walk() if matches(widget)]

    def find(self, name=None, role=None, within=None):
        """Waits for such a widget. A role such as "button" also matches "toggle button"."""
        return self.wait_for(lambda: self.find_all(name, role, within), f"{role or ''} {name!r}")[0]

    def wait_gone(self, name=None, role=None, within=None):
        self.wait_for(lambda: not self.find_all(name, role, within), f"{name!r} to go")

    def text_view(self):
        """Brings up the Text view, and gives its editor."""
        self.action("win.view", "text")
        return self.find("Model Text")

    def screenshot(self, name):
        if folder := os.environ.get("IMMINENT_SCREENSHOTS"):
            os.makedirs(folder, exist_ok=True)
            self.desktop.run("import", "-silent", "-window", "root", f"{folder}/{name}.png")

    # Pointer and keyboard

    def point(self, widget, x=0.5, y=0.5):
        """A place on the screen, for a widget of the window that has the keyboard. A float is a
        fraction of its size, and an int is pixels from its corner."""
        seen = [None]

        def settled():
            seen.append(widget.extents)
            return seen[-1] == seen[-2] and seen[-1][2] > 0 and seen[-1]

        left, top, width, height = self.wait_for(settled, f"{widget.name!r} to be placed")
        report = self.desktop.run("xdotool", "getactivewindow", "getwindowgeometry", "--shell")
        outer = {key: int(value) for key, value in re.findall(r"(\w+)=(-?\d+)", report)}
        border = (outer["WIDTH"] - widget.window.extents[2]) // 2
        return (outer["X"] + border + left + round(x * width if isinstance(x, float) else x),
                outer["Y"] + border + top + round(y * height if isinstance(y, float) else y))

    def _locate(self, target, role=None):
        if isinstance(target, tuple):
            return target
        return self.point(target if hasattr(target, "extents") else self.find(target, role))

    def xdotool(self, *arguments):
        self.desktop.run("xdotool", *arguments)

    def hover(self, target, role=None):
        self.xdotool("mousemove", *self._locate(target, role))

    def click(self, target, role=None, button=1, count=1):
        """The target is a name, a pattern, a widget, or a place from point()."""
        self.xdotool("mousemove", *self._locate(target, role),
                     "click", "--repeat", count, "--delay", 20, button)

    def press(self, name, role="button"):
        """Activates a button or menu item without the pointer, in whichever window it is."""
        widget = self.find(name, role)
        self.wait_for(lambda: widget.is_("sensitive"), f"{name!r} to be sensitive")
        widget.activate()

    def drag(self, source, target, steps=6):
        """GTK merges the motions of one frame, so each is given a frame of its own."""
        (x0, y0), (x1, y1) = self._locate(source), self._locate(target)
        self.xdotool("mousemove", x0, y0, "mousedown", 1)
        for step in (*range(1, steps + 1), steps):
            self.xdotool("mousemove", x0 + (x1 - x0) * step // steps,
                         y0 + (y1 - y0) * step // steps, "sleep", 0.02)
            self.sync()
        self.xdotool("mouseup", 1)

    def key(self, *keys):
        """In xdotool's spelling, such as "ctrl+s"."""
        self.xdotool("key", "--delay", 4, *keys)

    def type(self, text):
        for number, line in enumerate(text.split("\n")):
            if number:
                self.key("Return")
            if line:
                self.xdotool("type", "--delay", 4, "--", line)

    def choose_file(self, path):
        """Answers the file chooser that is coming up."""
        chooser = self.find("GtkFileChooserWidget").window
        self.wait_for_title(chooser.name)
        entry = self.wait_for(lambda: self._focused_entry(chooser), "the chooser's entry")
        entry.set_text(str(path))
        accept = self.find(re.compile("^(Open|Save)$"), "button", chooser)
        # A press is ignored while the chooser is still reading the folder.
        self.wait_for(lambda: self.title() != chooser.name or accept.activate(), "it to close")

    def _focused_entry(self, chooser):
        entries = [entry for entry in self.find_all(role="text", within=chooser)
                   if entry.is_("focused")]
        return entries[0] if entries else self.key("ctrl+l")


def run_test(desktop, test):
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


def main(width=1280, height=820):
    tests = [test for name, test in vars(sys.modules["__main__"]).items()
             if name.startswith("test_") and (name in sys.argv or len(sys.argv) == 1)]
    desktop = Desktop(width, height)
    failures = 0
    print(f"1..{len(tests)}", flush=True)
    try:
        for number, test in enumerate(tests, 1):
            reasons = run_test(desktop, test)
            failures += bool(reasons)
            print(f"{'not ok' if reasons else 'ok'} {number} {test.__name__}", flush=True)
            for line in reasons.splitlines():
                print("#", line, flush=True)
    finally:
        desktop.close()
    sys.exit(1 if failures else 0)
