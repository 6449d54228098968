"""Reads and works a program's widgets through AT-SPI, as a screen reader does."""
from __future__ import annotations

import collections
import functools
import re
from collections.abc import Callable, Iterator
from typing import Any

import dbus.bus
import dbus.lowlevel
from gi.repository import Gio, GLib

from desktop import PATIENCE

ATSPI = "org.a11y.atspi."
PROPERTIES = "org.freedesktop.DBus.Properties"
ROOT = "/org/a11y/atspi/accessible/root"
WINDOW_COORDINATES = 1
# GTK 4.8 names a button that has a mnemonic twice over: "_Save Save".
MNEMONIC_NAME = re.compile(r"^(.*)_(.*) \1\2$")
STATES = {"active": 1, "checked": 4, "expanded": 10, "focused": 12, "pressed": 20, "selected": 23,
          "sensitive": 24}


@functools.cache
def connect(address: str) -> Any:
    """For reading whole trees, since a call costs several times as much through Gio."""
    connection = dbus.bus.BusConnection(address)
    connection.set_exit_on_disconnect(False)
    return connection


class Widget:
    """`name` and `children` are as they were when it was found; the rest is read afresh."""

    def __init__(self, bus: Gio.DBusConnection, owner: str, path: str,
                 parent: Widget | None = None) -> None:
        self.bus, self.owner, self.path, self.parent = bus, owner, path, parent
        self.name = ""
        self.children: list[Widget] = []

    def __repr__(self) -> str:
        return f"<{self.role} {self.name!r}>"

    def _call(self, interface: str, method: str, signature: str | None = None,
              *arguments: object) -> Any:
        parameters = GLib.Variant(signature, arguments) if signature else None
        return self.bus.call_sync(self.owner, self.path, interface, method, parameters, None,
                                  Gio.DBusCallFlags.NONE, int(PATIENCE * 1000), None).unpack()

    def _get(self, interface: str, name: str) -> Any:
        return self._call(PROPERTIES, "Get", "(ss)", ATSPI + interface, name)[0]

    @property
    def role(self) -> str:
        return str(self._call(ATSPI + "Accessible", "GetRoleName")[0])

    @property
    def description(self) -> str:
        return str(self._get("Accessible", "Description"))

    @property
    def text(self) -> str:
        count = self._get("Text", "CharacterCount")
        return str(self._call(ATSPI + "Text", "GetText", "(ii)", 0, count)[0])

    @property
    def value(self) -> float:
        """Of a slider."""
        return float(self._get("Value", "CurrentValue"))

    def set_value(self, value: float) -> None:
        self._call(PROPERTIES, "Set", "(ssv)", ATSPI + "Value", "CurrentValue",
                   GLib.Variant("d", value))

    @property
    def window(self) -> Widget:
        return self.parent.window if self.parent and self.parent.parent else self

    @property
    def extents(self) -> tuple[int, ...]:
        """x, y, width and height in its window."""
        return tuple(self._call(ATSPI + "Component", "GetExtents", "(u)", WINDOW_COORDINATES)[0])

    def is_(self, state: str) -> bool:
        return bool(self._call(ATSPI + "Accessible", "GetState")[0][0] >> STATES[state] & 1)

    def activate(self) -> None:
        """Presses a button without the pointer."""
        self._call(ATSPI + "Action", "DoAction", "(i)", 0)

    def set_text(self, text: str) -> None:
        self._call(ATSPI + "EditableText", "SetTextContents", "(s)", text)

    def walk(self) -> Iterator[Widget]:
        yield self
        for child in self.children:
            yield from child.walk()

    def read(self) -> Widget:
        """Reads the names and children of all below it, with the questions sent in a stream."""
        connection = connect(self.bus.address)
        waiting: collections.deque[Any] = collections.deque()

        def ask(widget: Widget, interface: str, method: str, arguments: tuple[str, ...],
                on_answer: Callable[[Any], None]) -> None:
            def finish(reply: Any) -> None:
                # An error means that the widget has gone meanwhile.
                if isinstance(reply, dbus.lowlevel.MethodReturnMessage):
                    on_answer(reply.get_args_list()[0])

            message = dbus.lowlevel.MethodCallMessage(self.owner, widget.path, interface, method)
            message.append(*arguments, signature="s" * len(arguments))
            waiting.append(connection.send_message_with_reply(message, finish, PATIENCE,
                                                              require_main_loop=False))

        def visit(widget: Widget) -> None:
            def add_children(children: list[tuple[str, str]]) -> None:
                widget.children = [Widget(self.bus, self.owner, str(path), widget)
                                   for _, path in children]
                for child in widget.children:
                    visit(child)

            def set_name(name: str) -> None:
                widget.name = MNEMONIC_NAME.sub(r"\1\2", str(name))

            widget.children = []
            ask(widget, PROPERTIES, "Get", (ATSPI + "Accessible", "Name"), set_name)
            ask(widget, ATSPI + "Accessible", "GetChildren", (), add_children)

        visit(self)
        while waiting:
            waiting.popleft().block()
        # The tests' own services on the bus get their turn.
        while GLib.MainContext.default().iteration(False):
            pass
        return self

    def outline(self, depth: int = 0) -> str:
        """The named widgets as an indented list, for seeing what there is to find."""
        named = self.name and not self.name.startswith(("Gtk", "Adw"))
        own = f"{'  ' * depth}{self}\n" if named else ""
        return own + "".join(child.outline(depth + bool(named)) for child in self.children)


def find_application(bus: Gio.DBusConnection) -> Widget | None:
    """The root of the one program on the desktop, or None if it has not registered yet."""
    registry = Widget(bus, ATSPI + "Registry", ROOT)
    for owner, path in reversed(registry._call(ATSPI + "Accessible", "GetChildren")[0]):
        application = Widget(bus, owner, path)
        try:
            if application._get("Accessible", "ChildCount"):
                return application
        except GLib.Error:
            pass  # One that was killed.
    return None
