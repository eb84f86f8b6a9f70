"""The ways a call can fail."""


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
