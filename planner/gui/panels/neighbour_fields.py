"""The fields of neighbours' radios."""

from msgspec.structs import replace

from planner.gui.panels.panel import Target
from planner.gui.widgets.basics import Option
from planner.gui.widgets.fields import Form
from planner.plan.building import Neighbour
from planner.plan.radios import default_radio
from planner.wifi.bands import BANDS, Band, band_channels, band_label, band_widths_mhz


def neighbour_fields(form: Form, target: Target) -> None:
    def retuned(neighbour: Neighbour, band: Band) -> Neighbour:
        usual = default_radio(band)
        return replace(neighbour, band=band, channel=usual.channel, width_mhz=usual.width_mhz)

    def channels() -> list[Option]:
        return [(each, str(each)) for each in band_channels(target.values[0].band)]

    def widths() -> list[Option]:
        return [(each, f"{each} MHz") for each in band_widths_mhz(target.values[0].band)]

    form.text("Name", target["name"])
    form.choice("Band", target.bind(lambda each: each.band, retuned), [(each, band_label(each)) for each in BANDS])
    form.choice("Channel", target["channel"], channels)
    form.choice("Width", target["width_mhz"], widths)
    form.number("EIRP", target["eirp_dbm"], "dBm")
    form.length("Height", target["z_m"])
    form.number("Busy", target["busy_percent"], "%", tip="The share of the time that it sends, wherever it is heard.")
    form.note("Draw the walls between it and your building, or it will be heard as if there were none.")
