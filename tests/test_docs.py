import builtins
import re
from pathlib import Path

import pytest

import dflpb

ROOT = Path(__file__).resolve().parent.parent
PAGES = sorted(ROOT.glob("docs/**/*.md"))
API = ROOT / "docs/tool-authors/api.md"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def section(page, heading):
    return page.read_text("utf-8").split(f"\n## {heading}\n")[1].split("\n## ")[0]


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
