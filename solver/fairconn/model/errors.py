"""The ways a call can fail."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class InputError(ValueError):
    """The input is at fault. The message names the cause and the place."""


class TooLargeError(InputError):
    """The question is sound, but the chosen method would need more memory than is allowed."""


class InputWarning(UserWarning):
    """The input was read, but in a way that its author should know of."""


class InternalError(RuntimeError):
    """Two parts of fairconn contradict each other, so no answer is given.

    `instance` is the `Instance` that shows the fault, where there is one.
    """

    def __init__(self, message: str, instance: object = None) -> None:
        super().__init__(message)
        self.instance = instance


def missing_extra(extra: str, purpose: str) -> InputError:
    """The error for an optional dependency. `purpose` is a noun phrase, such as "a picture"."""
    return InputError(
        f"{purpose} needs the '{extra}' extra; install it with: pip install 'fairconn[{extra}]' "
        f"(in a clone: pip install '.[{extra}]')"
    )


_source: ContextVar[str] = ContextVar("source", default="")


@contextmanager
def reading(source: object) -> Iterator[None]:
    """Errors and warnings about input start with the name of the innermost `source`."""
    token = _source.set(f"{source}: ")
    try:
        yield
    except InputError as error:
        if not hasattr(error, "source"):
            error.args = (f"{source}: {error}",)
            vars(error)["source"] = str(source)
        raise
    finally:
        _source.reset(token)


def warn(message: str) -> None:
    warnings.warn(_source.get() + message, InputWarning, stacklevel=2)
