import ast
import inspect
import os
import subprocess
import sys
from pathlib import Path

import dflpb


def python(code, **environment):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


def test_every_public_name_is_there():
    assert all(getattr(dflpb, name) is not None for name in dflpb.__all__)
    assert {name for name in dir(dflpb) if not name.startswith("_")} <= set(dflpb.__all__)


def test_the_classes_that_public_functions_return_are_public():
    modules = (dflpb, dflpb.blocks, dflpb.inputs, dflpb.paper)
    public = {name: getattr(module, name) for module in modules for name in module.__all__}
    checked = set()
    for function in filter(inspect.isfunction, public.values()):
        annotation = inspect.signature(function).return_annotation
        kind = function.__globals__.get(annotation, annotation)
        if inspect.isclass(kind) and kind.__module__.startswith("dflpb."):
            assert public.get(kind.__name__) is kind, function.__name__
            checked.add(kind)
    assert {dflpb.Check, dflpb.Frontier, dflpb.Result} <= checked


def test_import_and_search_load_no_heavy_library():
    ran = python(
        "import sys, dflpb\n"
        "dflpb.solve(dflpb.generate_plant(9, 2), 'search', iterations=100)\n"
        "print(*{name.partition('.')[0] for name in sys.modules})"
    )
    loaded = set(ran.stdout.split())
    assert "dflpb" in loaded
    assert not loaded & {"scipy", "matplotlib", "pandas", "openpyxl", "rich", "jinja2", "dask"}


def test_the_environment_chooses_the_instruction_set():
    code = "import dflpb; print(dflpb._core.instruction_set())"
    assert python(code, DFLPB_INSTRUCTION_SET="portable").stdout == "portable\n"
    assert "'mmx' is ignored" in python(code, DFLPB_INSTRUCTION_SET="mmx").stderr


def test_no_package_imports_its_own_modules():
    """Python runs `__init__` before any of them, which is a cycle that import-linter cannot see."""
    root = Path(dflpb.__file__).parent
    packages = [path for path in root.rglob("__init__.py") if path.parent != root]
    assert packages
    for path in packages:
        name = ".".join(path.parent.relative_to(root.parent).parts)
        assert f"from {name}" not in path.read_text("utf-8"), name


def test_no_module_imports_the_top_of_the_package():
    """It imports every layer, and no contract of import-linter covers it."""
    for path in Path(dflpb.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                assert all(one.name.partition(".")[0] != "dflpb" for one in node.names), path
            elif isinstance(node, ast.ImportFrom) and node.module == "dflpb":
                assert all(inspect.ismodule(getattr(dflpb, one.name)) for one in node.names), path
