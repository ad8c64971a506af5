"""A line of progress on a terminal."""

from rich.console import Console
from rich.live import Live
from rich.spinner import Spinner
from rich.text import Text


class Line(Live):
    def __init__(self) -> None:
        console = Console(stderr=True)
        self.spinner = Spinner("line" if console.options.ascii_only else "dots")
        super().__init__(
            self.spinner,
            console=console,
            transient=True,
            auto_refresh=False,
            redirect_stdout=False,
            redirect_stderr=False,
        )

    def show(self, text: str) -> None:
        self.spinner.update(text=Text(text[: max(1, self.console.width - 3)]))
        self.start()
        self.refresh()
