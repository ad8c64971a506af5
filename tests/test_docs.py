"""The manual's commands run and print what it shows, and its reference misses nothing."""

import inspect
import re

import pytest
from console import ROOT, replay

import signherd
from signherd.cli.commands import app

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")), *ROOT.glob("encodings/*.md")]


def text_of(page):
    return (ROOT / page).read_text("utf-8")


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "docs/tutorial.md",
        "docs/cli.md",
        "docs/pictures.md",
        "docs/press.md",
        "docs/report.md",
        "docs/rest.md",
        "docs/almost-every.md",
    ],
)
def test_the_commands_print_what_the_page_shows(page, tmp_path, monkeypatch):
    pytest.importorskip("matplotlib")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "docs" / "images").mkdir(parents=True)
    assert replay(ROOT / page) > 0


def test_a_page_that_shows_another_answer_is_caught(tmp_path, monkeypatch):
    page = tmp_path / "page.md"
    page.write_text("```console\n$ signherd check examples/hare.csv -l H\n...: herdable...\n```\n")
    monkeypatch.chdir(tmp_path)
    with pytest.raises(AssertionError, match="not-herdable"):
        replay(page)


def test_every_command_and_option_is_in_the_reference():
    reference = text_of("docs/cli.md") + text_of("docs/tables.md")
    words = set(re.findall(r"[\w-]+", " ".join(re.findall("`([^`\n]+)`", reference))))
    options = (option for command in app.commands.values() for option in command.params)
    flags = {flag for option in options for flag in (*option.opts, *option.secondary_opts)}
    assert {*app.commands, *(flag for flag in flags if flag.startswith("-"))} <= words


@pytest.mark.parametrize("name", sorted({*app.commands, "check_pair", "write"} - {"info"}))
def test_the_reference_gives_each_function_its_arguments(name):
    (row,) = re.findall(rf"^\| `{name}(\(.*)", text_of("docs/cli.md"), re.M)
    listed = set(re.findall(r"\w+", re.sub(r"\(for .*?\)", "", row)))
    taken = set(inspect.signature(getattr(signherd, name)).parameters)
    assert listed == taken - {"timeout", "seed", "workers", "memory"}


def test_every_link_leads_somewhere():
    broken = []
    for page in PAGES:
        prose = re.sub(r"^```.*?^```|`[^`\n]*`", "", text_of(page), flags=re.M | re.S)
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.relative_to(ROOT)}: {path}#{anchor}")
    assert not broken


def anchors(page):
    headings = re.findall(r"^#+ (.*)", text_of(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
