"""How long work tells its caller what is happening, knowing nothing of the terminal."""


class Progress:
    """Ignores everything; the command line overrides it."""

    def step(self, label: str, done: int = 0, total: int | None = None) -> None:
        """Report the stage under way, and how far it is when that is known."""

    def warn(self, message: str) -> None:
        """Report something that the user should know before trusting the result."""


SILENT = Progress()
