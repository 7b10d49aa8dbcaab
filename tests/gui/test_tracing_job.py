import planner
from planner.bundled import bundled_folder
from planner.gui.importing.dialog import ImportDialog
from tests.gui.test_floors_and_pictures import set_scale


def test_a_picture_becomes_a_two_storey_design(user, tmp_path):
    user.will_choose_file(bundled_folder("sample_plans") / "house.png")
    user.push("Open a drawing, picture or project")
    user.push("Only trace it", user.dialog(ImportDialog))
    set_scale(user, (0.1, 0.85), (0.9, 0.85), "16")  # The south wall.

    def at(right, down):
        return user.session.floor.underlay.point_at(right, down)

    user.keys("R")
    user.choose("Material", "Heavy wall")
    user.drag(at(0.1, 0.15), at(0.9, 0.85))
    user.keys("W")
    user.choose("Material", "Light wall")
    for right in (0.45, 0.65):
        user.click(at(right, 0.15))
        user.double_click(at(right, 0.85))
    user.keys("D")
    user.click(at(0.45, 0.5), at(0.65, 0.5))
    user.menu("Duplicate floor")
    user.keys("O")
    user.drag(at(0.48, 0.19), at(0.62, 0.4))
    user.push("Suggest")
    user.until(lambda: user.window.suggesting.answer)
    user.push("Accept")
    user.will_choose_file(tmp_path / "house.plan.json")
    user.keys("Ctrl+S")
    verdict = planner.plan_coverage(planner.load(tmp_path / "house.plan.json"))
    assert (verdict.met, round(verdict.area_m2)) == (True, round(2 * 16 * 9.8))
