import numpy as np
import pytest

import dflpb
from tests import reference
from tests.report import plants

# Whatever sticks out of the page or its box, and any two texts of a drawing that meet.
MISFITS = """() => {
  const found = [], shown = (e) => e.getClientRects().length > 0;
  const box = (e) => e.getBoundingClientRect();
  const outside = (a, b) =>
    a.left < b.left - 1 || a.right > b.right + 1 || a.top < b.top - 1 || a.bottom > b.bottom + 1;
  if (document.documentElement.scrollWidth > innerWidth) found.push("the page scrolls sideways");
  for (const e of document.querySelectorAll("td, th, p, dd, li, button, .scroll, .card")) {
    if (shown(e) && e.scrollWidth > e.clientWidth + 1) found.push(`overflows: ${e.textContent}`);
  }
  for (const e of document.querySelectorAll("svg text, .arrow polyline")) {
    const frame = e.closest(".tile")?.querySelector("rect") ?? e.closest("svg");
    if (shown(e) && outside(box(e), box(frame))) found.push(`cut off: ${e.outerHTML}`);
  }
  for (const chart of document.querySelectorAll(".chart")) {
    const texts = [...chart.querySelectorAll("text")].filter((e) => shown(e) && e.textContent);
    texts.forEach((one, k) => texts.slice(0, k).forEach((other) => {
      const a = box(one), b = box(other);
      if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom) {
        found.push(`overlap: ${one.textContent} and ${other.textContent}`);
      }
    }));
  }
  for (const tile of document.querySelectorAll(".tile[data-department]")) {
    if (!shown(tile)) continue;
    const key = tile.closest(".floor")
      .querySelector(`li[data-department="${tile.dataset.department}"]`);
    const named = [...tile.querySelectorAll(".name text")].some(shown);
    if (named === Boolean(key && shown(key))) found.push(`name or key: ${tile.textContent}`);
  }
  for (const floor of document.querySelectorAll(".panel .floor")) {
    const labels = [...floor.querySelectorAll(".tag > .name, .tag > .number")].filter(shown);
    for (const block of [...floor.querySelectorAll(".block")].filter(shown)) {
      const own = `[data-department="${block.dataset.department}"]`;
      const [label, ...more] = labels.filter((e) => e.parentNode.matches(own));
      const key = floor.querySelector(`li${own}`), keyed = Boolean(key && shown(key));
      if (!label || more.length || label.matches(".number") !== keyed) found.push(`label: ${own}`);
      for (const text of label?.closest(".outside") ? [] : label.querySelectorAll("text")) {
        const [a, b] = [box(text), box(block)], rim = 0.25 * Math.min(a.width, a.height);
        const ink = new DOMRect(a.x + rim, a.y + rim, a.width - 2 * rim, a.height - 2 * rim);
        if (outside(ink, b)) found.push(`spills: ${text.textContent}`);
      }
    }
    const called = labels.filter((e) => e.closest(".outside")).map(box);
    called.forEach((a, k) => called.slice(0, k).forEach((b) => {
      if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom) {
        found.push("two labels outside their rectangles overlap");
      }
    }));
  }
  return found;
}"""


def write(tmp_path, result, **analyses):
    dflpb.report(result, tmp_path / "plan.html", **analyses)
    return tmp_path / "plan.html"


def figure(locator):
    return int(locator.inner_text().replace(",", ""))


def assert_shows(page, result, t):
    problem, plan = result.problem, result.plan
    panel = page.locator(".panel:visible")
    assert panel.locator("h3").inner_text() == f"Period {t + 1}"
    spends = reference.spends(problem, plan)
    assert figure(panel.locator(".handling")) == reference.handling(problem, t, plan[t])
    assert figure(panel.locator(".spend")) == spends[t]
    assert figure(panel.locator(".available")) == sum(problem.budget[: t + 1]) - sum(spends[:t])
    tiles = panel.locator(".tile[data-department]").evaluate_all(
        "tiles => tiles.map(e => [+e.dataset.department, +e.dataset.location,"
        " e.classList.contains('moved'), e.querySelector('rect').getAttribute('fill')])"
    )
    _, locations, moved, colours = zip(*sorted(tiles), strict=True)
    assert list(locations) == plan[t].tolist()
    assert list(moved) == (plan[t] != (plan[t - 1] if t else problem.initial_layout)).tolist()
    assert panel.locator(".arrow").count() > 0
    return colours


def test_stepping_through_the_periods_shows_the_figures_of_the_result(tmp_path, open_page):
    problem = plants.grid_problem(2, 4, spare=1, budget=[1500] * 3, initial_layout=range(7))
    result = dflpb.solve(problem, "search", threads=1)
    page = open_page(write(tmp_path, result))
    assert figure(page.locator("#total")) == result.cost
    assert figure(page.locator("#spend")) == result.spend.sum() > 0
    today = reference.cost(problem, np.tile(problem.initial_layout, (3, 1)))
    assert figure(page.locator("#saving-today")) == today - result.cost
    assert page.locator("#moves tbody tr").count() == len(result.breakdown.moves)

    colours = assert_shows(page, result, 0)
    assert len(set(colours)) == 7
    steps = [
        (lambda: page.keyboard.press("ArrowRight"), 1),
        (lambda: page.click("#next"), 2),
        (lambda: page.keyboard.press("ArrowRight"), 2),
        (lambda: page.click("#previous"), 1),
        (lambda: page.keyboard.press("ArrowLeft"), 0),
        (lambda: page.get_by_role("tab", name="Period 2").click(), 1),
        (lambda: page.keyboard.press("End"), 2),
    ]
    for step, t in steps:
        step()
        assert assert_shows(page, result, t) == colours
    page.keyboard.press("Home")
    assert page.locator(".panel:visible h3").inner_text() == "Today"
    page.locator("#today .tile[data-department='2']").click()
    assert page.locator(".tile.followed").count() == 4

    page.emulate_media(media="print")
    assert page.locator(".panel:visible").count() == 4


@pytest.mark.parametrize("make", [plants.hostile_result, plants.hostile_workshop])
def test_names_stay_text(tmp_path, open_page, make):
    result = make()
    page = open_page(write(tmp_path, result))
    assert page.locator("script").count() == 1
    assert page.locator("img").count() == 0
    assert page.locator("h1").inner_text() == plants.HOSTILE[0]
    assert page.locator("#layouts tbody th bdi").all_inner_texts() == plants.HOSTILE
    assert page.get_by_role("tab").all_inner_texts() == ["Today", *result.problem.periods]

    (tmp_path / "cell.html").write_text("<meta charset=utf-8>" + result._repr_html_(), "utf-8")
    page = open_page(tmp_path / "cell.html")
    assert page.locator("script, img").count() == 0
    assert all(name in page.locator("body").text_content() for name in plants.HOSTILE)


@pytest.mark.parametrize(("rows", "columns"), [(2, 3), (5, 6), (10, 10)])
def test_nothing_overlaps_or_is_cut_off(tmp_path, open_page, rows, columns):
    names = plants.long_names(rows * columns)
    keywords = {"departments": names, "locations": names[::-1], "periods": plants.LONG[:2]}
    problem = plants.grid_problem(rows, columns, 2, budget=[10**9, 5000], **keywords)
    result = plants.with_swaps(problem.replace(flow=problem.flow * 12345.67, discount_rate=0.1))
    assert_fits(open_page(write(tmp_path, result)))


@pytest.mark.parametrize("factor", [1234.5, 1e9 + 0.1])
def test_long_numbers_fit_in_a_wide_font(tmp_path, open_page, factor):
    problem = plants.grid_problem(2, 3, 2, departments=plants.long_names(6))
    page = open_page(
        write(tmp_path, plants.with_swaps(problem.replace(flow=problem.flow * factor)))
    )
    page.add_style_tag(content="table { font-family: monospace; letter-spacing: .05em }")
    assert_fits(page)


def test_a_headline_figure_stays_on_one_line(tmp_path, open_page):
    page = open_page(write(tmp_path, plants.workshop()))
    lines = """e => {
      const range = document.createRange();
      e.textContent = "509,708.42";
      range.selectNodeContents(e);
      return range.getClientRects().length;
    }"""
    for width in (360, 780, 900, 1200):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.locator("#total").evaluate(lines) == 1, width


def strip():
    lengths = np.array([20, 3, 9, 3, 7, 3, 7, 5, 9, 6, 5, 3])
    problem = dflpb.AreaProblem(np.tri(12, k=-1), lengths, (lengths.sum(), 1), min_side=1)
    corners = lengths.cumsum() - lengths
    return plants.result_for(
        problem, [[(x, 0, w, 1) for x, w in zip(corners, lengths, strict=True)]]
    )


@pytest.mark.parametrize(
    "make", [lambda: plants.workshop(plants.LONG[:6]), lambda: plants.area_result(3, 60), strip]
)
def test_every_rectangle_has_a_label_that_fits(tmp_path, open_page, make):
    assert_fits(open_page(write(tmp_path, make())))


def test_today_can_stand_beside_any_period(tmp_path, open_page):
    page = open_page(write(tmp_path, plants.workshop()))
    page.click("#beside")
    page.click("#next")
    today, plan = page.locator(".floor:visible").all()
    assert [one.locator(".when").inner_text() for one in (today, plan)] == ["Today", "Period 2"]
    assert [one.locator(".block").count() for one in (today, plan)] == [5, 6]
    assert today.bounding_box()["y"] == plan.bounding_box()["y"]
    page.emulate_media(media="print")
    assert page.locator(".floor:visible").count() == 3


def assert_fits(page):
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator("details:not([open])").count() == 0
    for media, width in [("screen", 1200), ("screen", 780), ("screen", 360), ("print", 700)]:
        page.emulate_media(media=media)
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate(MISFITS) == [], (media, width)
