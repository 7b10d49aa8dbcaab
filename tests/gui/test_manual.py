import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QTextCursor, QTextDocument
from PySide6.QtTest import QTest

import planner
from planner.bundled import bundled_folder, sample_path
from planner.gui.importing.dialog import ImportDialog
from planner.gui.manual.pages import CONTENTS, page_html
from planner.gui.manual.window import Manual
from tests.gui.driver import LEFT

PAGES = [name for names in CONTENTS.values() for name in names]


def top_of(manual):
    """The first line of text in view."""
    text, corner = manual.text, manual.text.viewport().rect().topLeft()
    return text.cursorForPosition(corner + type(corner)(40, 12)).block().text()


def help_for(user):
    user.keys("F1")
    manual = user.dialog(Manual)
    shown = manual.page, manual.text.source().fragment()
    manual.close()
    return shown


def test_f1_opens_the_page_for_what_is_on_screen(user):
    user.menu("Help for what is on screen")
    assert user.dialog(Manual).page == "first-design"
    user.dialog(Manual).close()
    user.start(planner.load(sample_path("apartment")))
    assert help_for(user) == ("editing", "")
    user.tab("Survey")
    assert help_for(user) == ("surveys", "")
    user.keys("Shift+Y")
    assert help_for(user) == ("buildings", "warehouses")
    user.keys("V")
    user.click((2.0, 2.0))
    assert help_for(user) == ("rooms", "")


def test_a_dialogs_help_is_usable_while_the_dialog_waits(user):
    user.window.files.open(bundled_folder("sample_plans") / "office.dxf")
    user.push("Help", dialog := user.dialog(ImportDialog))
    manual = user.dialog(Manual)
    assert (manual.page, manual.parent()) == ("drawings", dialog)
    assert dialog.isVisible()
    dialog.reject()


def test_links_pictures_search_and_back(user):
    user.menu("Your first design")
    manual = user.dialog(Manual)
    text = manual.text
    assert not text.document().resource(QTextDocument.ResourceType.ImageResource.value, "pictures/import.png").isNull()
    manual.show_page("surveys#importing-readings")
    assert top_of(manual) == "Importing readings"
    manual.show_page("surveys")
    link = text.document().find("noticeably")
    link.movePosition(QTextCursor.MoveOperation.Left, n=3)
    QTest.mouseClick(text.viewport(), LEFT, pos=text.cursorRect(link).center())
    assert manual.contents.currentItem().text(0) == "How accurate Planner is"
    user.push("Back", manual)
    assert manual.page == "surveys"
    QTest.keyClicks(manual.search, "WIPEOUT")
    QTest.keyClick(manual.search, Qt.Key.Key_Return)
    assert (manual.page, text.textCursor().selectedText(), manual.isVisible()) == ("drawings", "wipeout", True)


def test_every_page_is_listed_and_every_page_that_the_window_names_exists():
    assert sorted(PAGES) == sorted(each.stem for each in bundled_folder("docs").glob("*.md"))
    sources = (each.read_text(encoding="utf-8") for each in (bundled_folder("docs").parent / "planner").rglob("*.py"))
    named = {each for source in sources for each in re.findall(r'manual_page = "([^"#]+)#?([^"]*)"', source)}
    assert len(named) > 20
    for name, anchor in named:
        assert name in PAGES
        assert not anchor or f'name="{anchor}"' in page_html(name)
