"""The failures that a user is told about without a traceback."""


class GomError(Exception):
    """A failure whose message is written for the user."""

    exit_code = 3


class InputError(GomError):
    """Bad input. Each problem names the file, the place, the cause and the remedy."""

    exit_code = 2

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class SolveError(GomError):
    """No valid solution: a time limit, a solver crash or an infeasible model."""


class InfeasibleError(SolveError):
    """The limits cannot all be met."""


class AuditError(GomError):
    """Results that break a rule of the model."""
