import os
import shutil
import subprocess
import sys

import pytest

from devtools.bundling import linux
from devtools.bundling.contents import pruned


def test_a_library_stays_only_if_something_that_is_kept_links_to_it():
    links = {
        "PySide6/QtGui.so": ["libQt6Gui.so"],
        "PySide6/Qt/plugins/platforms/libqvnc.so": ["libQt6Gui.so", "libQt6Network.so"],
        "PySide6/Qt/plugins/platforms/libqxcb.so": ["libQt6Gui.so"],
        "lib/libQt6Gui.so": ["libQt6Core.so"],
        "lib/libQt6Network.so": ["libQt6Core.so", "libssl.so"],
        "lib/libQt6Core.so": [],
        "libssl.so": [],
    }
    binaries = [(name, name, "EXTENSION" if name == "PySide6/QtGui.so" else "BINARY") for name in links]
    data = [
        ("libQt6Core.so", "lib/libQt6Core.so", "SYMLINK"),
        ("libQt6Network.so", "lib/libQt6Network.so", "SYMLINK"),
        ("PySide6\\translations\\qt_de.qm", "", "DATA"),
    ]
    kept_binaries, kept_data = pruned(binaries, data, links.get)
    assert set(links) - {name for name, _, _ in kept_binaries} == {
        "PySide6/Qt/plugins/platforms/libqvnc.so",
        "lib/libQt6Network.so",
        "libssl.so",
    }
    assert kept_data == data[:1]


@pytest.mark.skipif(sys.platform != "linux", reason="the script is for Linux")
def test_the_linux_script_adds_planner_to_the_desktop_and_takes_it_out_again(tmp_path):
    folder, home = tmp_path / "100% $mine" / "Planner", tmp_path / "home"
    folder.mkdir(parents=True)
    shutil.copy(shutil.which("true"), folder / "planner")
    linux.add_desktop_files(folder)
    environment = {"HOME": str(home), "PATH": os.defpath}
    subprocess.run([folder / "install.sh"], env=environment, check=True)
    entry = (home / ".local/share/applications/planner-wifi.desktop").read_text()
    # The Desktop Entry Specification doubles a percent sign, and puts two backslashes before a dollar.
    assert f'Exec="{tmp_path}/100%% \\\\$mine/Planner/planner" window %f' in entry.splitlines()
    assert (home / ".local/bin/planner").resolve() == folder / "planner"
    assert '<glob pattern="*.plan"/>' in (home / ".local/share/mime/packages/planner-wifi.xml").read_text()
    subprocess.run([folder / "install.sh", "--remove"], env=environment, check=True)
    assert not [*home.glob(".local/bin/*"), *home.rglob("planner-wifi.*")]
