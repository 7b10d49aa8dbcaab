"""Place a neighbour's radio, or say where the line for a mesh enters."""

from planner.gui.tools.tool import Pointer, Tool
from planner.plan.building import Neighbour
from planner.plan.item_edits import added
from planner.plan.radios import default_radio


class NeighbourTool(Tool):
    name, icon, shortcut = "Add a neighbour's network", "mdi6.home-city-outline", "Shift+A"
    layer = "access_points"
    hint = "Click where somebody else's access point is. It counts in SINR, airtime and the choice of channels."
    manual_page = "buildings#neighbours"

    def press(self, pointer: Pointer) -> None:
        session, plan = self.session, self.session.committed
        taken, radio = {e.name for floor in plan.floors for e in floor.neighbours}, default_radio(plan.prediction.band)
        name = next(each for number in range(1, len(taken) + 2) if (each := f"Neighbour {number}") not in taken)
        neighbour = Neighbour(
            name, pointer.rounded_m, band=radio.band, channel=radio.channel, width_mhz=radio.width_mhz
        )
        session.edit("Add neighbour", *added(plan, session.floor_index, "neighbours", neighbour))


class MeshTool(Tool):
    name = "Suggest a mesh"
    hint = "Click where the line enters the house. Only the access point there gets a cable."
    manual_page = "buildings#homes-and-mesh"

    def release(self, pointer: Pointer) -> None:
        self.session.mesh_asked.emit(pointer.rounded_m)
