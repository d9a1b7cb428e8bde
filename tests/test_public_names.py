"""Every public name loads, has an example, is seen by type checkers, and is in the reference."""

import ast
import importlib
import inspect
import re
from pathlib import Path

import pytest

import escalier as es

DOCS = Path(__file__).parent.parent / "docs"
MODULES = [name for name in dir(es) if inspect.ismodule(getattr(es, name))]


def public_objects():
    """Each object under its shortest name."""
    found = {}
    for module, prefix in [(es, "es"), *((getattr(es, name), f"es.{name}") for name in MODULES)]:
        for name in module.__all__:
            if not inspect.ismodule(value := getattr(module, name)):
                found.setdefault(id(value), (f"{prefix}.{name}", value))
    return dict(found.values())


PUBLIC = public_objects()


def members(value):
    """The public methods and properties of a class, less those that Python's own classes give."""
    if not inspect.isclass(value):
        return []
    ours = [base for base in value.__mro__ if base.__module__.startswith("escalier")]
    return sorted({name for base in ours for name in vars(base) if not name.startswith("_")})


def has_example(value):
    return ">>>" in (inspect.getdoc(value) or "")


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_callable_has_a_docstring_with_an_example(name):
    value = PUBLIC[name]
    assert inspect.getdoc(value)
    if inspect.isclass(value) and issubclass(value, Exception):
        assert issubclass(value, es.EscalierError)
    elif inspect.isclass(value) or inspect.isroutine(value):
        assert has_example(value)
        methods = [m for m in members(value) if inspect.isroutine(getattr(value, m))]
        assert [m for m in methods if not has_example(getattr(value, m))] == []


def test_the_lazy_names_are_those_of_all_and_of_the_type_checkers():
    tree = ast.parse(inspect.getsource(es))
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    typed = {alias.name: node.module for node in imports for alias in node.names}
    del typed["import_module"]
    assert set(typed) == set(dir(es)) - {"__version__"} == {*es.__all__, *MODULES}
    assert {*es._HOME, *es._MODULES} <= set(typed)
    for name, module in typed.items():
        assert getattr(importlib.import_module(module), name) is getattr(es, name)


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="no attribute 'grobner'"):
        _ = es.grobner


@pytest.mark.skipif(not DOCS.exists(), reason="the manual is not shipped with the tests")
def test_the_reference_lists_every_name_with_its_members_and_nothing_else():
    page = (DOCS / "reference.md").read_text(encoding="utf-8")
    rows = dict(re.findall(r"^\| `(es\.[\w.]+)` \|(.*)$", page, re.MULTILINE))
    assert set(rows) == set(PUBLIC)
    listed = {name: set(re.findall(r"`\.(\w+)", row)) for name, row in rows.items()}
    assert listed == {name: set(members(value)) for name, value in PUBLIC.items()}


@pytest.mark.skipif(not DOCS.exists(), reason="the manual is not shipped with the tests")
def test_the_links_of_the_manual_lead_somewhere():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)$", page.read_text(encoding="utf-8"), re.MULTILINE)
        return {"", *(re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings)}

    broken = [
        (page.name, target, anchor)
        for page in [*DOCS.glob("*.md"), DOCS.parent / "README.md"]
        for target, anchor in re.findall(
            r"\]\(([\w./-]+\.md)#?([\w-]*)\)", page.read_text(encoding="utf-8")
        )
        if not (page.parent / target).exists() or anchor not in anchors(page.parent / target)
    ]
    assert broken == []
