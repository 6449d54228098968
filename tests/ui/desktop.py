"""A virtual desktop for the window's tests: a display, a window manager and private buses."""
import ctypes
import os
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable
from typing import TypeVar

from gi.repository import Gio

Result = TypeVar("Result")

PATIENCE = float(os.environ.get("IMMINENT_TEST_PATIENCE", 60))

BUS_CONFIG = """<busconfig>
  <type>session</type>
  <listen>unix:dir={folder}</listen>
  <policy context="default">
    <allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/>
  </policy>
  <servicedir>{folder}</servicedir>
  <limit name="max_replies_per_connection">100000</limit>
</busconfig>"""

REGISTRY_SERVICE = """[D-BUS Service]
Name=org.a11y.atspi.Registry
Exec={program}
"""


def wait_for(condition: Callable[[], Result | None], what: str | Callable[[], str]) -> Result:
    """Polls until the condition gives something true, and returns that."""
    deadline = time.monotonic() + PATIENCE
    pause = 0.02
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what() if callable(what) else what}")
        time.sleep(pause)
        pause = min(pause * 1.5, 0.4)
    return result


def end_with_parent() -> None:
    """Runs in a child, so that it does not outlive a test that is killed."""
    set_parent_death_signal = 1
    ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGTERM)


def find_registry() -> str:
    for folder in ("/usr/libexec", "/usr/lib/at-spi2-core", "/usr/lib"):
        if program := shutil.which("at-spi2-registryd", path=folder):
            return program
    raise RuntimeError("at-spi2-core is not installed")


class Desktop:
    def __init__(self, width: int, height: int) -> None:
        self.folder = tempfile.mkdtemp(prefix="imminent-test-")
        self.processes: list[subprocess.Popen[str]] = []
        self.env = {name: value for name, value in os.environ.items()
                    if not name.startswith(("WAYLAND_", "DBUS_", "LC_", "LANG", "GTK_", "GDK_"))}
        self.env.update(LANG="C.UTF-8", XDG_RUNTIME_DIR=self.folder, HOME=self.folder,
                        XDG_CONFIG_HOME=self.folder)
        self._start_display(width, height)
        self._start_bus()
        self._start_window_manager()

    def _spawn(self, *command: str) -> str:
        """Gives the line with which the program says that it is ready."""
        process = subprocess.Popen(command, env=self.env, stdout=subprocess.PIPE, text=True,
                                   stderr=subprocess.DEVNULL, preexec_fn=end_with_parent)
        self.processes.append(process)
        assert process.stdout
        return str(process.stdout.readline())

    def _start_display(self, width: int, height: int) -> None:
        number = self._spawn("Xvfb", "-displayfd", "1", "-screen", "0", f"{width}x{height}x24",
                             "-nolisten", "tcp", "-noreset", "-r", "-extension", "GLX")
        self.env["DISPLAY"] = ":" + number.strip()

    def _start_bus(self) -> None:
        """One bus is both the session's and accessibility's, and offers no other service."""
        with open(f"{self.folder}/org.a11y.atspi.Registry.service", "w") as file:
            file.write(REGISTRY_SERVICE.format(program=find_registry()))
        with open(f"{self.folder}/bus.conf", "w") as file:
            file.write(BUS_CONFIG.format(folder=self.folder))
        address = f"unix:path={self.folder}/bus"
        self.env.update(DBUS_SESSION_BUS_ADDRESS=address, AT_SPI_BUS_ADDRESS=address)
        self._spawn("dbus-daemon", f"--config-file={self.folder}/bus.conf", f"--address={address}",
                    "--print-address", "--nofork")
        flags = Gio.DBusConnectionFlags
        self.bus = Gio.DBusConnection.new_for_address_sync(
            address, flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION, None, None)
        self.bus.address = address

    def _start_window_manager(self) -> None:
        """It has no key bindings, so every key reaches the program."""
        with open(f"{self.folder}/openbox.xml", "w") as file:
            file.write('<openbox_config xmlns="http://openbox.org/3.4/rc"><keyboard/><mouse>'
                       '<context name="Client"><mousebind button="Left" action="Press">'
                       '<action name="Focus"/></mousebind></context></mouse></openbox_config>')
        self._spawn("openbox", "--sm-disable", "--config-file", f"{self.folder}/openbox.xml",
                    "--startup", "echo ready")

    def run(self, *command: object, check: bool = True) -> str:
        return subprocess.run([str(word) for word in command], env=self.env, check=check,
                              capture_output=True, text=True, timeout=PATIENCE).stdout

    def close(self) -> None:
        for process in reversed(self.processes):
            process.terminate()
            with process:
                process.wait()
        shutil.rmtree(self.folder, ignore_errors=True)
