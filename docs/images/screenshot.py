"""Makes report.png, beside this file: the top of the example plant's report."""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import dflpb

HERE = Path(__file__).resolve().parent

with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
    path = Path(folder) / "plan.html"
    dflpb.report(dflpb.solve(dflpb.read(HERE.parents[1] / "examples" / "gearbox_works.json")), path)
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    page = browser.new_page(viewport={"width": 1120, "height": 900})
    page.goto(path.as_uri())
    floor = page.locator(".panel:visible .floor").bounding_box()
    top = {"x": 0, "y": 0, "width": 1120, "height": floor["y"] + floor["height"] + 12}
    page.screenshot(path=HERE / "report.png", full_page=True, clip=top)
