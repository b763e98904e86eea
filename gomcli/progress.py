"""How long work tells its caller what is happening, knowing nothing of the terminal."""


class Progress:
    """Ignores everything; the command line overrides it."""

    def step(self, label: str, done: int = 0, total: int | None = None) -> None:
        """Report the stage under way, and how far it is when that is known."""

    def note(self, message: str) -> None:
        """Report something about the work itself, such as how long it will take."""

    def close(self) -> None:
        """Take away whatever shows the stage under way."""

    def warn(self, message: str) -> None:
        """Report something that the user should know before trusting the result."""


SILENT = Progress()
