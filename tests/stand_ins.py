"""Stand-ins for the systems' scanning commands, alone on the PATH."""

import io
import json
import math
import sys
import zipfile
from importlib.resources import files

from tests.plans import friis_db

_SCRIPT = """
import json, sys, time
path = sys.argv[0] + ".json"
answers = json.load(open(path))
key = next(each for each in answers if each in " ".join(sys.argv[1:]))
output, complaint, status, wait_s = answers[key][0]
answers[key] = answers[key][1:] or answers[key]
json.dump(answers, open(path, "w"))
time.sleep(wait_s)
sys.stdout.buffer.write(output.encode("latin-1"))
sys.stderr.write(complaint)
sys.exit(status)
"""


def says(output="", complaint="", status=0, wait_s=0):
    data = output if isinstance(output, bytes) else output.encode()
    return data.decode("latin-1"), complaint, status, wait_s


def _windows_program():
    """As pip makes one: its launcher, the line that names Python, and the script in a zip."""
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("__main__.py", _SCRIPT)
    launcher = files("pip._vendor.distlib").joinpath("t64.exe").read_bytes()
    return launcher + f'#!"{sys.executable}" -IS\n'.encode() + packed.getvalue()


class StandIns:
    def __init__(self, folder):
        self.folder = folder

    def put(self, name, answers):
        """By a part of the arguments, the answers in turn. The last is repeated."""
        if sys.platform == "win32":
            (self.folder / (name := f"{name}.exe")).write_bytes(_windows_program())
        else:
            (self.folder / name).write_text(f"#!{sys.executable} -IS\n{_SCRIPT}")
        (self.folder / name).chmod(0o755)
        (self.folder / f"{name}.json").write_text(json.dumps(answers))

    def stand_at(self, point_m, radios, wait_s=0):
        """iw, in open space. Radios are (BSSID, network, MHz, place, EIRP), and the laptop loses 3 dB."""
        blocks = (
            iw_block(bssid, network, mhz, round(eirp_dbm - 3 - friis_db(math.hypot(math.dist(point_m, at), 1.3), mhz)))
            for bssid, network, mhz, at, eirp_dbm in radios
        )
        self.put("iw", {"scan": [says("".join(blocks), wait_s=wait_s)], "dev": [says(IW_DEVICES)]})


IW_DEVICES = "phy#0\n\tUnnamed/non-netdev interface\n\t\ttype P2P-device\n\tInterface wlan0\n\t\ttype managed\n"


def iw_block(bssid, network, mhz, dbm, age_ms=0, more=""):
    return (
        f"BSS {bssid}(on wlan0)\n\tlast seen: 512.3s [boottime]\n\tfreq: {mhz}.0\n\tsignal: {dbm}.00 dBm\n"
        f"\tlast seen: {age_ms} ms ago\n\tSSID: {network}\n{more}"
    )
