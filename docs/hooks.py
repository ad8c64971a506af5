"""What MkDocs needs beyond its settings: the generated reference, and the pages outside docs/."""

import inspect
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import click
import griffe
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

import signherd
from signherd.cli.commands import app
from signherd.cli.parsing import Shared

ROOT = Path(__file__).resolve().parents[1]


def on_files(files: Files, config: MkDocsConfig) -> Files:
    for path in sorted(ROOT.glob("encodings/*.*")):
        files.append(File.generated(config, f"encodings/{path.name}", abs_src_path=str(path)))
    return files


def on_page_markdown(markdown: str, **_: Any) -> str:
    # In the repository encodings/ stands beside docs/, and on the site inside it.
    markdown = markdown.replace("../encodings/", "encodings/").replace("](../docs/", "](../")
    if "<!-- commands -->" in markdown:
        return markdown.replace("<!-- commands -->", "\n".join(_commands()))
    return markdown.replace("<!-- functions -->", "\n".join(_functions()))


def _functions() -> Iterator[str]:
    for name in sorted(signherd.__all__, key=str.swapcase):
        if name != "paper":
            yield f"::: signherd.{name}\n"


def _commands() -> Iterator[str]:
    """The options that most commands share are given once, where mkdocs-click repeats them."""
    shared: dict[str, dict[str, click.Option]] = {}
    for name, command in app.commands.items():
        context = click.Context(command)
        usage = " ".join(command.collect_usage_pieces(context))
        yield f"## {name}\n\n```text\nsignherd {name} {usage}\n```\n"
        yield inspect.cleandoc(command.help or "") + "\n"
        own = []
        for option in (p for p in command.params if isinstance(p, click.Option)):
            if isinstance(option, Shared) and option.name != "expect":
                shared.setdefault(option.section, {}).setdefault(option.opts[0], option)
            else:
                own.append(option)
        yield from _table(own, context)
    for title, options in shared.items():
        yield f"## {title}\n"
        yield "Every command takes these, except that `refute` and `census` read no file"
        yield "and have no time limit by default.\n"
        yield from _table(options.values(), click.Context(app))


def _table(options: Iterable[click.Option], context: click.Context) -> Iterator[str]:
    records = [record for option in options if (record := option.get_help_record(context))]
    if records:
        yield "| option | meaning |\n|---|---|"
    for flags, text in records:
        yield f"| `{flags}` | " + re.sub(r"--[\w-]+", r"`\g<0>`", text) + " |"
    yield ""


class FenceExamples(griffe.Extension):
    """A docstring ends in its doctest, which Markdown would take for a quotation."""

    def on_instance(self, *, obj: griffe.Object, **_: Any) -> None:
        if obj.docstring:
            obj.docstring.value = re.sub(
                r"(?ms)^>>> .*", "```pycon\n\\g<0>\n```", obj.docstring.value
            )
