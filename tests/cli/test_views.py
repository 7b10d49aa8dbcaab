import pytest
from PIL import Image

import planner
from planner.bundled import sample_path

HOME = sample_path("mesh-home")


def test_a_route_lists_its_roams_and_the_views_are_written(cli, tmp_path):
    route = cli(f"roam {HOME} --at 1,1 --at 16,2 --trigger -30 --better 0 -o route.png")
    assert (route["first"], route["roams"][-1]["to"], route["gaps"]) == ("AP 1", "AP 2", [])
    assert route["length_m"] == pytest.approx(226**0.5)
    cli(f"view {HOME} --apart 0 --no-cut -o house.jpg")
    cli(f"section {HOME} --from 0,2 --to 18,2 -o section.png")
    assert [Image.open(tmp_path / each).width for each in ("route.png", "house.jpg", "section.png")] == [2000] * 3


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("roam {} --at 1,1", "two different points"),
        ("roam {} --at 1,1 --at 2,2 --client toaster", "use one of iphone"),
        ("roam {} --at 1,1 --at 2,2 --floor 5", "floor 5"),
        ("section {} --from 1,1 --to 1,1 -o a.png", "two different points"),
        ("view {} -o a.pdf", ".png or .jpg"),
        ("view {} --tilt 0 -o a.png", "tilt_deg"),
        ("suggest {} --slab straw -o a.plan.json", "use one of concrete"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(cli, line, cause):
    assert cause in cli(line.format(HOME), status=2)


@pytest.mark.parametrize("name", ["warehouse", "hall", "mesh-home"])
def test_the_samples_meet_their_briefs(name):
    assert planner.plan_coverage(planner.load(sample_path(name))).met
