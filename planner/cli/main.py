"""The `planner` command: exit status 0 when done, 1 when the requirement cannot be met, 2 on bad input."""

import gc
import sys
from pathlib import Path
from typing import Annotated

import typer
from typer.core import TyperGroup
from typer.main import get_command

from planner.cli import (
    checking,
    equipment,
    handover,
    importing,
    maps,
    models,
    options,
    placing,
    revising,
    scanning,
    surveys,
    views,
)
from planner.cli.common import OptionName
from planner.cli.legacy_text import spell_out_what_cannot_be_encoded
from planner.errors import InputError
from planner.plan.text import one_line

app = typer.Typer(
    help="Plan Wi-Fi in buildings. `planner` or `planner FILE` opens the window.",
    add_completion=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


@app.command()
def window(
    file: Annotated[Path | None, typer.Argument(help="A project, or any file that can be imported.")] = None,
    sample: Annotated[str | None, typer.Option(help="Open a sample, such as office.")] = None,
    option: OptionName = None,
) -> None:
    """Open the window."""
    from planner.bundled import sample_path
    from planner.desktop import window_obstacle
    from planner.formats.files import check_readable

    path = sample_path(sample) if sample else file
    if path:
        check_readable(path)
    if obstacle := window_obstacle():
        raise InputError(obstacle)
    gc.disable()  # Until the libraries are loaded, since looking through them for garbage delays the start.
    from planner.gui.application import run

    raise typer.Exit(run(path, option))


app.command("import")(importing.import_file)
app.command()(revising.revise)
app.command()(maps.link)
app.command()(maps.heatmap)
app.command()(views.view)
app.command()(views.section)
app.command()(views.roam)
app.command()(placing.suggest)
app.command()(placing.channels)
app.command()(checking.check)
app.command()(options.options)
app.command()(options.compare)
app.command()(scanning.scan)
app.command()(surveys.calibrate)
app.command()(surveys.where)
app.command()(surveys.fading)
app.command()(handover.report)
app.command()(handover.bill)
app.command()(handover.export)
app.command()(models.models)
app.command()(models.loss)
app.command()(equipment.hardware)


def run(arguments: list[str]) -> int:
    group = get_command(app)
    assert isinstance(group, TyperGroup)
    if arguments == ["--version"]:
        from importlib.metadata import version

        print(f"planner {version('planner')}")
        return 0
    first = arguments[0] if arguments else "--"
    is_a_word = first.isalpha() and not Path(first).exists()  # A command, though perhaps misspelt.
    if first not in (*group.commands, "-h", "--help") and not is_a_word:
        arguments = ["window", *arguments]
    try:
        return group.main(arguments, "planner", standalone_mode=False) or 0
    except InputError as error:
        return _refuse(": ".join(filter(None, (str(error), error.hint))))
    except MemoryError:
        return _refuse("there is not enough memory for this: use larger cells or a smaller plan")
    except typer.Abort:
        return 130
    except Exception as error:
        if not hasattr(error, "format_message"):  # Usage errors have it; Typer does not export their class.
            raise
        return _refuse(error.format_message())


def _refuse(message: str) -> int:
    print(f"planner: {one_line(message)}", file=sys.stderr)
    return 2


def main() -> None:
    spell_out_what_cannot_be_encoded()
    sys.exit(run(sys.argv[1:]))
