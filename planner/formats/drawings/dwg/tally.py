"""What a DWG file holds that could not be carried over, and the warnings about it."""

from dataclasses import dataclass, field

ADVICE = "save it as DXF in a CAD program"


@dataclass(frozen=True)
class Tally:
    """What the DWG file holds that the DXF file does not."""

    lost: dict[str, int] = field(default_factory=dict)  # Entities that may be walls, by type.
    annotation: dict[str, int] = field(default_factory=dict)  # Entities that cannot be, by type.
    clip_count: int = 0
    multiline_count: int = 0  # Their style is not decoded, so the standard one is assumed.

    def warnings(self) -> list[str]:
        found = []
        if self.lost:
            counts = ", ".join(f"{count:,} {kind}" for kind, count in sorted(self.lost.items()))
            found.append(
                f"The DWG file holds objects that could not be read ({counts}); if walls are missing, {ADVICE}."
            )
        if self.clip_count:
            found.append(
                f"Clipped blocks ({self.clip_count:,}) are read whole from a DWG file; to clip them, {ADVICE}."
            )
        if wipeout_count := self.annotation.get("WIPEOUT"):
            found.append(
                f"Wipeouts ({wipeout_count:,}) are not read from a DWG file, so walls that they hide may appear; to "
                f"leave those out, {ADVICE}."
            )
        if self.multiline_count:
            found.append(
                f"Multilines ({self.multiline_count:,}) were given the standard style, so their thickness may be "
                f"wrong; to keep it, {ADVICE}."
            )
        return found
