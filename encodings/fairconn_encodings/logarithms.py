"""Fixed-point logarithms in integer arithmetic, so that no float bounds a product."""

LOG_UNIT = 1 << 24
_PRECISION = 64


def log_floor(number: int) -> int:
    """At most LOG_UNIT * log2(number), and less than two units short of it."""
    result = number.bit_length() - 1
    mantissa = (number << _PRECISION) >> result
    for _ in range(LOG_UNIT.bit_length() - 1):
        mantissa = mantissa * mantissa >> _PRECISION
        carry = mantissa >> (_PRECISION + 1)
        result, mantissa = 2 * result + carry, mantissa >> carry
    return result


def log_ceiling(number: int) -> int:
    """At least LOG_UNIT * log2(number)."""
    return log_floor(number) + 2
