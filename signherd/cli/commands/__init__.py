"""The commands. Each reads its file, calls the function of the same name and prints the result."""

from __future__ import annotations

import click

from signherd import __version__
from signherd.cli.commands import families, files, questions
from signherd.cli.parsing import Group

_EPILOG = """\b
Start with a file of lines such as "hare,lynx,+" and "lynx,hare,-":
  signherd info web.csv
  signherd leaders web.csv
  signherd certify web.csv -l hare

\b
Exit status: 0 answered, 1 invalid or not the verdict of --expect, 2 bad input,
3 undecided, 4 a bug in signherd, 130 interrupted.
"""


@click.group(
    "signherd",
    cls=Group,
    epilog=_EPILOG,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, message="signherd %(version)s")
def app() -> None:
    """Can inputs at a few leader nodes make every node of a signed network positive?

    That is herdability. signherd proves it or refutes it, with certificates.
    """


for _command in (
    *(files.info, questions.check, questions.certify, questions.counterexample),
    *(questions.leaders, questions.radius, files.steer, files.draw, files.verify),
    *(questions.crosscheck, files.encode, families.refute, families.census),
):
    app.add_command(_command)
