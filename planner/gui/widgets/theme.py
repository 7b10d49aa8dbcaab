"""Follow the system's light or dark theme, or the user's choice."""

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from planner.gui.widgets.basics import ICON_INK
from planner.render.style import DARK, LIGHT, Theme

THEME_CHOICES = (("system", "The system's theme"), ("light", "Light theme"), ("dark", "Dark theme"))


def theme_choice() -> str:
    return str(QSettings().value("theme", "system"))


def apply_theme(choice: str | None = None) -> Theme:
    if choice:
        QSettings().setValue("theme", choice)
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = DARK if {"light": False, "dark": True}.get(theme_choice(), system_is_dark) else LIGHT
    role = QPalette.ColorRole
    palette = QPalette(QColor("#353a43" if theme.dark else "#f1f2f4"), QColor("#262a31" if theme.dark else "#f4f5f7"))
    for colour, roles in (
        (theme.ink, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.paper, (role.Base, role.ToolTipBase, role.HighlightedText)),
        (theme.faint_ink, (role.PlaceholderText,)),
        (theme.rule, (role.AlternateBase,)),
        (theme.accent, (role.Highlight, role.Link, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor("#737a85" if theme.dark else "#a2a8b2"))
    QApplication.setPalette(palette)
    if theme.dark:  # Fusion's dark tick boxes have no visible edge.
        palette.setColor(role.Base, QColor("#4a505a"))
    for ticked in ("QCheckBox", "QListWidget"):
        QApplication.setPalette(palette, ticked)  # type: ignore[call-overload, arg-type, unused-ignore]
    ICON_INK.setRgba(QColor(theme.ink).rgba())
    return theme
