"""Times the page's editor in Chromium: from a step of a drag, or its end, to a laid-out page."""

import argparse
import shutil
import statistics
import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

import dflpb
from bench.printing import header, row

# Reading a height makes the browser apply the styles and lay the page out, within the timing.
DRAGS = """(count) => {
  const times = { step: [], end: [] };
  const send = (target, type, x, y) => {
    const began = performance.now();
    const where = { clientX: x, clientY: y, pointerId: 1, isPrimary: true, bubbles: true };
    target.dispatchEvent(new PointerEvent(type, where));
    document.body.offsetHeight;
    return performance.now() - began;
  };
  const pieces = document.querySelectorAll("[data-piece]");
  for (let k = 0; k < count; k++) {
    const piece = pieces[(7 * k) % pieces.length];
    const other = pieces[(31 * k + 5) % pieces.length];
    const [a, b] = [piece, other].map((one) => one.getBoundingClientRect());
    const at = (s) => [a.x + a.width / 2 + s * (b.x - a.x), a.y + a.height / 2 + s * (b.y - a.y)];
    send(piece, "pointerdown", ...at(0));
    for (const s of [0.25, 0.5, 0.75, 1]) times.step.push(send(piece, "pointermove", ...at(s)));
    times.end.push(send(piece, "pointerup", ...at(1)));
  }
  return times;
}"""


def results(departments, periods):
    """With a flow between every two departments, which is the most work."""
    flow = np.random.default_rng(0).integers(1, 100, (periods, departments, departments))
    plant = dflpb.generate_plant(departments, periods, budget_share=0.1)
    hall = dflpb.generate_area_plant(departments, periods, today=True, budget_share=0.1)
    for kind, problem in (("Locations", plant), ("Areas", hall)):
        yield kind, dflpb.solve(problem.replace(flow=flow), "search", time_limit=0.2)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--departments", type=int, default=100)
    parser.add_argument("--periods", type=int, default=10)
    parser.add_argument("--drags", type=int, default=25)
    args = parser.parse_args()
    header("Kind", "Update", "Median, ms", "95th percentile", "Longest")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1200, "height": 1000})
        for kind, result in results(args.departments, args.periods):
            dflpb.report(result, path := Path(folder) / f"{kind}.html")
            page.goto(path.as_uri())
            page.click("#try")
            times = page.evaluate(DRAGS, args.drags)
            assert page.inner_text("#edited-cost") != page.inner_text("#total"), (
                "nothing was edited"
            )
            for name, taken in (("A step of a drag", times["step"]), ("Its end", times["end"])):
                figures = statistics.median(taken), np.quantile(taken, 0.95), max(taken)
                row(kind, name, *(f"{figure:.1f}" for figure in figures))


if __name__ == "__main__":
    main()
