import builtins
import json
import re
from pathlib import Path

import pytest

import dflpb
from tests.cli.running import call

ROOT = Path(__file__).resolve().parent.parent
PAGES = sorted(ROOT.glob("docs/**/*.md"))
API = ROOT / "docs/tool-authors/api.md"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def section(page, heading):
    return page.read_text("utf-8").split(f"\n## {heading}\n")[1].split("\n## ")[0]


def blocks(language, text):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def test_the_readme_example_prints_what_the_readme_shows(capsys):
    text = (ROOT / "README.md").read_text(encoding="utf-8")
    code, shown = re.search(r"```python\n(.*?)```\s+```text\n(.*?)```", text, re.DOTALL).groups()
    exec(code, {})
    assert capsys.readouterr().out == shown


@pytest.mark.parametrize("page", [ROOT / "README.md", *PAGES], ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    text = re.sub(r"```.*?```|`.*?`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    for path, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", text):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not heading or heading in anchors(target), f"{path}#{heading}"


def test_the_readme_leads_to_every_page():
    linked = re.findall(r"\]\((docs/[^)#]+\.md)", (ROOT / "README.md").read_text("utf-8"))
    assert {ROOT / path for path in linked} == set(PAGES)


def test_each_figure_in_the_readme_names_a_benchmark():
    figures = section(ROOT / "README.md", "Figures")
    prose, _, rows = figures.partition("|---|---|\n")
    assert rows and "%" not in prose
    for row in rows.strip().splitlines():
        name = re.search(r"\| `bench\.(\w+)[^`]*` \|$", row)[1]
        assert (ROOT / "bench" / f"{name}.py").exists()


def test_the_interface_page_has_every_public_name_and_no_other():
    text = re.sub(r"```.*?```", "", API.read_text("utf-8"), flags=re.DOTALL)
    spoken_of = set(re.findall(r"`(?:dflpb\.)?(\w+)[`(.]", text))
    assert set(dflpb.__all__) <= spoken_of
    classes = {name for name in spoken_of if name[0].isupper() and not hasattr(builtins, name)}
    listed = set(re.findall(r"^\| `(\w+)\(", text, re.MULTILINE))
    listed |= set(re.findall(r"`(\w+)`", section(API, "The rest")))
    in_modules = set()
    for module, names in re.findall(r"^\| `dflpb\.(\w+)` \|(.*?)\|", text, re.MULTILINE):
        assert set(re.findall(r"\w+", names)) == set(getattr(dflpb, module).__all__)
        in_modules |= set(getattr(dflpb, module).__all__)
    assert (classes | listed) - in_modules - {"OptimizeResult"} <= set(dflpb.__all__)


def test_the_files_beside_the_papers_equations_exist():
    table = section(ROOT / "docs/researchers/paper.md", "Equations and code")
    paths = re.findall(r"`([\w/]+\.\w+)`", table)
    assert paths
    for path in paths:
        assert (ROOT / ("src" if path.startswith("ext/") else "src/dflpb") / path).exists(), path


def test_the_pages_that_the_code_names_exist():
    folders = ("src", "bench", "fuzz", "tests", "tools", "examples")
    files = [file for folder in folders for file in (ROOT / folder).rglob("*")]
    sources = [file for file in files if file.suffix in (".py", ".cpp", ".hpp", ".h")]
    named = {p for f in sources for p in re.findall(r"docs/[\w/-]+\.md", f.read_text("utf-8"))}
    assert named
    assert [page for page in named if not (ROOT / page).exists()] == []


def test_the_examples_of_unequal_areas_work(tmp_path, capsys):
    page = (ROOT / "docs/researchers/areas.md").read_text("utf-8")
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1].replace("time_limit=1", ""), {})
    assert capsys.readouterr().out.count(",") == 3
    formats = (ROOT / "docs/tool-authors/formats.md").read_text("utf-8")
    path = tmp_path / "plant.json"
    path.write_text(re.search(r'{\n  "format": 2.*?\n}', formats, re.DOTALL)[0], "utf-8")
    assert dflpb.read(path).areas.tolist() == [[12, 30]]


def rule_examples():
    """Each rule's section, with the plant and the plan of its kind of problem."""
    for kind in ("Rectangles", "Locations"):
        opening, *rules = section(ROOT / "docs/planners/rules.md", kind).split("\n### ")
        for rule in rules:
            yield pytest.param(*blocks("json", opening), rule, id=rule.partition("\n")[0])


@pytest.mark.parametrize(("plant", "plan", "rule"), list(rule_examples()))
def test_a_rules_example_says_what_the_page_shows(plant, plan, rule, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    [keys], [shown] = blocks("json", rule), blocks("text", rule)
    ruled = json.dumps(json.loads(plant) | json.loads(keys))
    for name, text in (("plant", plant), ("plan", plan), ("ruled", ruled)):
        Path(f"{name}.json").write_text(text, "utf-8")
    assert call("check", "plant.json", "plan.json").code == 0
    options = re.findall(r"^As (?:an option|options), `(.*?)`", rule, re.MULTILINE)
    for problem, *flags in (["ruled.json"], *(["plant.json", *o.split()] for o in options)):
        checked = call("check", problem, "plan.json", *flags)
        assert checked.code == 1
        assert re.findall(r"^  - (.*)", checked.out, re.MULTILINE) == shown.splitlines()
    problem = dflpb.read("ruled.json")
    assert dflpb.check(problem, dflpb.solve(problem, iterations=20_000)).feasible


def test_no_page_installs_dflpb_by_name():
    """It is not on PyPI, where anyone could take the name."""
    for page in (ROOT / "README.md", *PAGES):
        assert not re.search(r"pip install ['\"]?dflpb", page.read_text("utf-8")), page
