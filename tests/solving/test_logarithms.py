import random
from decimal import Decimal, localcontext

from fairconn_encodings.logarithms import LOG_UNIT, log_ceiling, log_floor, power_ceiling


def test_the_two_roundings_enclose_the_logarithm():
    rng = random.Random(0)
    near_powers = [2**power + step for power in range(1, 200, 7) for step in (-1, 0, 1)]
    for number in [*near_powers, *(rng.randrange(1, 10**12) for _ in range(200))]:
        with localcontext(prec=100):
            exact = round(LOG_UNIT * Decimal(number).ln() / Decimal(2).ln(), 80)
        assert log_floor(number) <= exact <= log_ceiling(number)
        assert number <= power_ceiling(log_ceiling(number)) <= number + number // 10**6 + 2
