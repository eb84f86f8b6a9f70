"""Exact non-negative numbers."""

from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real

from fairconn.model.errors import InputError

Number = int | Fraction


def simplest(number: Number) -> Number:
    """The same number, as an `int` if it is whole."""
    return number.numerator if number.denominator == 1 else number


def exact(value: object, place: str) -> Number:
    """`value` as the number that was typed: the float 0.1 is 1/10."""
    number: Number
    if isinstance(value, bool) or not isinstance(value, Real | Decimal | str):
        raise InputError(f"{place}: {value!r} is not a number")
    if isinstance(value, Integral):
        number = int(value)
    elif isinstance(value, Rational):
        number = Fraction(value)
    else:
        try:
            number = Fraction(str(value))
        except (ValueError, ZeroDivisionError):
            raise InputError(f"{place}: {value!r} is not a finite number") from None
    if number < 0:
        raise InputError(f"{place}: {value} is negative")
    return simplest(number)


def json_number(number: Number) -> int | str:
    """A whole number as itself, any other as a string such as "5/6"."""
    return number.numerator if number.denominator == 1 else str(number)
