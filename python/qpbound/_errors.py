"""What the module raises."""


class QpError(ValueError):
    """Bad input. `code` is that of the library's error, such as "invalid-problem"."""

    def __init__(self, code: str, message: str) -> None:
        # Both go to the base class, so that the error can be pickled, as a process pool does.
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message


class NotConverged(RuntimeError):
    """A solver that ran through `Criterion.callback` ended short of the target. `status` is that of its last check."""

    def __init__(self, status: str, message: str) -> None:
        super().__init__(status, message)
        self.status = status
        self.message = message

    def __str__(self) -> str:
        return f'The solver ended with the status "{self.status}". {self.message}'


class ProcessError(RuntimeError):
    """The Node process could not be started or has died, or the criterion is closed."""
