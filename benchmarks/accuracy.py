"""The models, the Office brief and calibration against real surveys: python -m benchmarks.accuracy FOLDER [PART...]

The parts are models, walks and surveys. The buildings in FOLDER/more are reported apart.
"""

import sys
from pathlib import Path
from statistics import NormalDist

import numpy as np

import planner
from benchmarks.few_places import scores_left_out
from benchmarks.surveys import Site, more_sites_in, others, sites_in, weights
from planner.coverage.service import sources_of
from planner.propagation.model import OUTDOORS
from planner.propagation.models import MODELS

SATURATING = "saturating-wall"
SHOWN = ("multi-wall", "cheung-sau-murch", "dominant-path", "log-distance")
KNEES_DB = np.geomspace(6, 60, 25).tolist()
DECIDING_DBM = (-76, -56)  # The predictions at which the briefs' verdicts turn.
JUST_DB = 8


def rms(errors_db: np.ndarray) -> float:
    return float(np.sqrt(np.square(errors_db).mean()))


def row(name: str, values: list[float], form: str = "12.2f") -> None:
    print(f"{name:30}" + "".join(format(value, form) for value in values))


def header(title: str, sites: list[Site], *more: str) -> None:
    print(f"\n{title}\n{'':30}" + "".join(f"{name[:11]:>12}" for name in (*(each.name for each in sites), *more)))


def best_knee_db(sites: list[Site]) -> float:
    def mean_db(knee_db: float) -> float:
        return float(weights(sites) @ [each.errors_db(SATURATING, knee_db=knee_db).std() for each in sites])

    return min(KNEES_DB, key=mean_db)


def deciding_errors_db(sites: list[Site], model_id: str, **chosen: float) -> tuple[float, float]:
    """The bias and the scatter, which includes that between buildings."""
    parts = {}
    for site in sites:
        predicted_dbm = site.predicted_dbm(model_id, **chosen)
        near = site.links.heard & (DECIDING_DBM[0] <= predicted_dbm) & (predicted_dbm <= DECIDING_DBM[1])
        if near.any():
            parts[site] = (predicted_dbm - site.measured_dbm)[near]
    shares = weights(list(parts))
    bias_db = float(shares @ [each.mean() for each in parts.values()])
    return bias_db, float(np.sqrt(shares @ [np.square(each - bias_db).mean() for each in parts.values()]))


def compare_models(sites: list[Site], knees_db: dict[Site, float]) -> None:
    header("RMSE in dB after one level offset", sites, "mean")
    scores = {model_id: [float(each.errors_db(model_id).std()) for each in sites] for model_id in SHOWN}
    scores["saturating, left out of fit"] = [float(e.errors_db(SATURATING, knee_db=knees_db[e]).std()) for e in sites]
    for name, values in scores.items():
        row(name, [*values, float(weights(sites) @ values)])
    row("its knee (last: of all)", [*(knees_db[each] for each in sites), best_knee_db(sites)])


def office_brief(sites: list[Site], every: list[Site], knees_db: dict[Site, float]) -> None:
    """With no survey. The knee, the bias and the scatter come from the other buildings."""
    header("The Office brief", sites, "mean", "pooled")
    figures: dict[str, list[np.ndarray]] = {}
    for site in sites:
        knee_db, requirement, heard = knees_db[site], site.plan.requirement, site.links.heard
        predicted_dbm, service = site.predicted_dbm(SATURATING, knee_db=knee_db), sources_of(site.plan)[0].service
        needed_dbm = service.needed_gain_db(requirement) + service.downlink_dbm - requirement.margin_db
        spare_db, good = predicted_dbm - needed_dbm - requirement.margin_db, site.measured_dbm >= needed_dbm
        just = (spare_db >= 0) & (spare_db < JUST_DB)
        errors = NormalDist(*deciding_errors_db(others(every, site), SATURATING, knee_db=knee_db))
        for name, values in {
            "too strong by, dB": site.errors_db(SATURATING, knee_db=knee_db),
            "RMSE, no offset, dB": site.errors_db(SATURATING, knee_db=knee_db),
            "just pass: stated chance, %": 100 * np.array(list(map(errors.cdf, (predicted_dbm - needed_dbm)[just]))),
            "just pass: really do, %": 100.0 * good[just & heard],
            "the same, with the unheard, %": 100.0 * good[just],
            "good links that pass, %": 100.0 * (spare_db >= 0)[good],
        }.items():
            figures.setdefault(name, []).append(values)
    for name, parts in figures.items():
        summary = rms if "RMSE" in name else np.mean
        each = [float(summary(part)) for part in parts]
        row(name, [*each, float(weights(sites) @ each), float(summary(np.concatenate(parts)))])


def error_table(sites: list[Site]) -> None:
    print("\nFor resources/errors.toml")
    for model_id in (key for key, model in MODELS.items() if model.group != OUTDOORS):
        bias_db, sigma_db = deciding_errors_db(sites, model_id)
        print(f"{model_id} = {{ bias_db = {bias_db:.1f}, sigma_db = {sigma_db:.1f} }}")


def short_walks(groups: list[list[Site]]) -> None:
    sites = [each for group in groups for each in group]
    scores = dict(zip(sites, scores_left_out(sites), strict=True))
    for group in groups:
        for figure, title in (
            ("rmse_db", "RMSE"),
            ("spread_db", "stated spread"),
            ("within_percent", "% in the 90% interval"),
        ):
            header(f"Short walks, scored at the other places: {title}", group, "mean")
            rows = {"no survey": [rms(each.errors_db(SATURATING)) for each in group]} if figure == "rmse_db" else {}
            for name in scores[sites[0]]:
                rows[name] = [float(np.mean([getattr(e, figure) for e in scores[site][name]])) for site in group]
            for name, values in rows.items():
                row(name, [*values, float(weights(group) @ values)])


def calibrated(sites: list[Site]) -> None:
    header("Calibrated with the whole survey: held-out RMSE in dB", sites)
    best = [planner.calibrate(each.plan).models[0] for each in sites]
    print(f"{'the best model':30}" + "".join(f"{each.id[:11]:>12}" for each in best))
    row("fitted", [each.cv_rmse_db or 0 for each in best])
    row("corrected, a surveyed radio", [each.corrected_cv_rmse_db or 0 for each in best])


def main(folder: Path, parts: list[str]) -> None:
    sites, more = sites_in(folder), more_sites_in(folder)
    wi_fi = [each for each in sites if each.is_wi_fi]
    if "models" in parts:
        knees_db = {each: best_knee_db(others(sites + more, each)) for each in sites + more}
        for group in (sites, more):
            compare_models(group, knees_db)
            office_brief([each for each in group if each.is_wi_fi], wi_fi + more, knees_db)
        error_table(wi_fi + more)
    if "walks" in parts:
        short_walks([wi_fi, more])
    for group in (sites, more) if "surveys" in parts else ():
        calibrated(group)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:] or ["models", "walks", "surveys"])
