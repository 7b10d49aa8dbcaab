"""The report's sections, in order."""

from pathlib import Path

from PySide6.QtGui import QPageSize

from planner.coverage.comparison import Comparison
from planner.coverage.floor_coverage import plan_verdict
from planner.coverage.maps import MapKind
from planner.coverage.readiness import check_coverage
from planner.errors import InputError
from planner.formats.files import check_writable, write_bytes
from planner.placement.shared_channels import ChannelWarnings
from planner.placement.solver import bound_sentence
from planner.plan.document import Plan
from planner.progress import Progress, no_progress
from planner.render.headless import ensure_qt
from planner.render.report import appendices, bill_of_materials, comparing, cover_and_summary, installer_sheets, maps
from planner.render.report.cable_routes import cable_routes
from planner.render.report.pages import Pages

_PAPERS = {"a4": QPageSize.PageSizeId.A4, "letter": QPageSize.PageSizeId.Letter}


def write_report(plan: Plan, path: Path, progress: Progress = no_progress) -> None:
    if path.suffix.lower() != ".pdf":
        raise InputError(f"{path}: a report's name ends in .pdf")
    check_coverage(plan)
    check_writable(path)
    pages = laid_out(plan, lambda share, step: progress(0.7 * share, step))
    write_bytes(path, pages.pdf(lambda share: progress(0.7 + 0.3 * share, "Writing the pages")))


def write_comparison(comparison: Comparison, path: Path, kind: MapKind, progress: Progress) -> None:
    check_writable(path)
    ensure_qt()
    plan = comparison.after.plan
    pages = Pages(QPageSize(_PAPERS[plan.report.paper]), f"{plan.name}: options compared")
    comparing.comparison_pages(pages, comparison, progress, kind)
    write_bytes(path, pages.pdf(lambda share: progress(share, "Writing the pages")))


def laid_out(plan: Plan, progress: Progress = no_progress) -> Pages:
    ensure_qt()
    chosen, verdict = plan.report.sections, plan_verdict(plan)
    pages = Pages(QPageSize(_PAPERS[plan.report.paper]), f"{plan.title}: Wi-Fi plan")
    shared = ChannelWarnings(plan)
    if "cover" in chosen:
        cover_and_summary.cover(pages, plan)
    if "summary" in chosen:
        cover_and_summary.summary(pages, plan, verdict, shared)
    if "building" in chosen:
        maps.whole_building(pages, plan)
    maps.floor_maps(pages, plan, shared, progress)
    if "rooms" in chosen:
        maps.short_rooms(pages, plan, verdict)
    if plan.report.compared_with not in ("", plan.option):
        comparing.comparison_pages(pages, Comparison.of(plan, plan.report.compared_with, plan.option), progress)
    if "installing" in chosen:
        installer_sheets.sheets(pages, plan, shared)
        cable_routes(pages, plan)
    pages.new_page()
    if "bill" in chosen:
        bill_of_materials.bill_and_cabling(pages, plan)
    if "bound" in chosen:
        pages.heading("How few would do")
        pages.text(bound_sentence(plan, lambda share, step: progress(share, f"Bounding the count: {step.lower()}")))
    if "notes" in chosen:
        appendices.notes(pages, plan)
    if "method" in chosen:
        appendices.write_method(pages, plan)
        appendices.left_out(pages, plan)
        appendices.doubts(pages, plan)
    if not len(pages):
        raise InputError("the chosen sections have nothing to show: choose more")
    return pages
