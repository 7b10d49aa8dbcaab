"""A scrolling form over the session, and bindings from its fields to the plan."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea

from planner.gui.state.session import Session
from planner.gui.widgets.fields import Binding, Form, field_limits
from planner.plan.document import Plan
from planner.plan.free_channels import with_new_radios_on_free_channels
from planner.plan.validation import validate

Change = Callable[[Any], Any]


@dataclass(frozen=True)
class Target:
    """Some structs of one type within the plan: how to find them, and how to change them all."""

    session: Session
    struct: type
    noun: str  # For the undo step's name.
    find: Callable[[Plan], Sequence[Any]]
    change: Callable[[Plan, Change], Plan]

    @staticmethod
    def plan(session: Session) -> "Target":
        return Target(session, Plan, "plan", lambda plan: [plan], lambda plan, change: change(plan))

    @property
    def values(self) -> Sequence[Any]:
        return self.find(self.session.plan)

    def apply(self, change: Change) -> None:
        before = self.session.committed
        plan = with_new_radios_on_free_channels(before, self.change(before, change))
        validate(plan)
        self.session.edit(f"Change {self.noun}", plan)

    def part(self, name: str, struct: type, noun: str = "") -> "Target":
        def change(plan: Plan, inner: Change) -> Plan:
            return self.change(plan, lambda each: replace(each, **{name: inner(getattr(each, name))}))

        return Target(
            self.session,
            struct,
            noun or name,
            lambda plan: [getattr(e, name) for e in self.find(plan)],
            change,
        )

    def bind(self, read: Change, write: Callable[[Any, Any], Any], limits_of: str = "") -> Binding:
        limits = [field_limits(self.struct, limits_of)] if limits_of else []
        return Binding(
            lambda: [read(each) for each in self.values],
            lambda value: self.apply(lambda each: write(each, value)),
            *limits,
        )

    def previewer(self, name: str) -> Callable[[Any], None]:
        session = self.session
        return lambda value: session.preview(
            self.change(session.committed, lambda each: replace(each, **{name: value}))
        )

    def __getitem__(self, name: str) -> Binding:
        return self.bind(lambda each: getattr(each, name), lambda each, value: replace(each, **{name: value}), name)


class Panel(QScrollArea):
    """Builds its form again when `shape` changes, and otherwise only refreshes it."""

    title = ""
    manual_page = "editing"

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.form: Form | None = None
        self._shape: Hashable = None
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        session.changed.connect(self.refresh)
        session.errors_changed.connect(self.refresh)

    def shape(self) -> Hashable:
        return None

    def build(self, form: Form) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        if not self.isVisible():
            return
        shape = (self.shape(), self.session.look.theme, self.session.look.unfolded)
        if self.form and shape == self._shape:
            self.form.refresh()
            return
        scrolled = self.verticalScrollBar().value()
        if self.form:  # It may be in the middle of its own signal, so it is retired rather than deleted.
            self.form.retired = True
            self.takeWidget().hide()
            self.form.deleteLater()
        self._shape, self.form = shape, Form(lambda: self.session.plan.units)
        self.build(self.form)
        self.setWidget(self.form)
        self.form.show()
        QTimer.singleShot(0, self, lambda: self.verticalScrollBar().setValue(scrolled))

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
