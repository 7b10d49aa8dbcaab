"""Read a table, asking the user whatever it leaves open."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from planner.formats.questions import Answers, Question
from planner.gui.dialogs.dialog import Dialog
from planner.gui.dialogs.waiting import Waiting
from planner.gui.widgets.basics import label, sentence
from planner.gui.widgets.fields import Form, entry


class QuestionDialog(Dialog):
    manual_page = "surveys#importing-readings"

    def __init__(self, parent: QWidget, title: str, question: Question) -> None:
        super().__init__(parent, title, "Continue")
        self.answers = dict.fromkeys(question.subjects, question.choices[0][0])
        form = Form(margin_px=0)
        for subject in question.subjects:
            form.choice(subject or "(blank)", entry(self.answers, subject), question.choices)
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setWidget(form)
        self.add(label(sentence(question.cause), wrap=True))
        self.add(scroller, 1)
        self.resize(460, min(130 + 30 * len(question.subjects), 560))


def read_asking(
    window: QWidget,
    title: str,
    read: Callable[[Answers], Any],
    done: Callable[[Any], object],
    answers: Answers | None = None,
) -> None:
    """`read` runs off the GUI thread, and again after each question that it raises is answered."""
    known = dict(answers or {})

    def work(_progress: object) -> Any:
        try:
            return read(known)
        except Question as question:
            return question

    def show(result: Any) -> None:
        if not isinstance(result, Question):
            done(result)
        elif (dialog := QuestionDialog(window, title, result)).ask():
            known[result.topic] = {**known.get(result.topic, {}), **dialog.answers}
            read_asking(window, title, read, done, known)

    Waiting(window, title, work, show)
