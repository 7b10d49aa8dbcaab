"""An Ekahau antenna type, as one radio has it mounted."""

import re

import numpy as np

from planner.formats.ekahau.records import AntennaType, Cut, SimulatedRadio
from planner.formats.foreign import Tally
from planner.plan.network import Antenna
from planner.plan.pattern import Pattern
from planner.propagation.scene import Floats

_TURNED_DOWN_DEG = {("WALL", "CEILING"): 90.0, ("CEILING", "WALL"): -90.0}  # By (meant for, mounted on).
_GENERIC = re.compile(r"Planner (isotropic|ceiling-omni|sector)(?: (\d{2,3}(?:\.\d+)?)°)?,.*")


def generic_name(antenna: Antenna) -> str:
    """By which one of the built-in antennas is known again."""
    return f"Planner {antenna.kind}" + f" {antenna.beamwidth_deg:g}°" * (antenna.kind == "sector")


def antenna_of(simulated: SimulatedRadio, kind: AntennaType, tally: Tally) -> Antenna:
    tilt_deg = tally.within(0.0 - simulated.antenna_tilt, -90, 90, "Downtilts", "°")
    turn_deg = _TURNED_DOWN_DEG.get((kind.default_mounting, simulated.antenna_mounting), 0.0)
    if turn_deg and not tilt_deg:
        tally.assumed["Wall antennas on a ceiling face down, and ceiling antennas on a wall face outwards"] += 1
        tilt_deg = turn_deg
    aim = (simulated.antenna_direction % 360, tilt_deg)
    if own := _GENERIC.fullmatch(kind.name):
        return Antenna(own[1], *aim, float(own[2] or Antenna().beamwidth_deg))  # type: ignore[arg-type]
    tally.assumed["Directional antennas are aimed clockwise from up: check their direction"] += kind.directional
    if kind.hplane and kind.hplane.gains and kind.eplane and kind.eplane.gains:
        gain_dbi = tally.within(kind.peak_gain_dbi or 0.0, -10, 40, "Antenna gains", " dBi")
        pattern = Pattern.of(tally.cut(kind.name) or "Unnamed", gain_dbi, _cut_db(kind.hplane), _cut_db(kind.eplane))
        return Antenna("pattern", *aim, pattern=pattern)
    if kind.directional:
        tally.assumed[f"Directional antennas with no pattern became {Antenna().beamwidth_deg:g}° sectors"] += 1
        return Antenna("sector", *aim)
    tally.assumed["Omnidirectional antennas with no pattern became the generic ceiling omni"] += 1
    return Antenna("ceiling-omni", *aim)


def _cut_db(cut: Cut) -> Floats:
    """The format does not say what `alignmentAngle` does. Added to each angle, it puts the main lobes of real ceiling
    antennas below the horizon, whether it is 90 or 270."""
    angles_deg, gains_dbi = np.array([(each.angle + cut.alignment_angle, each.gain) for each in cut.gains]).T
    return np.interp(np.arange(360), angles_deg, gains_dbi - gains_dbi.max(), period=360)
