"""The fairness notions, each as its definition reads."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from heapq import nlargest
from itertools import combinations

from fairconn.model.instance import Bundles, Instance
from fairconn.model.numbers import Number, simplest
from fairconn.model.requirements import ENVY_NOTIONS, SHARE_NOTIONS, Notion, Requirement
from fairconn.model.results import Violation
from fairconn.model.specs import Adjacency
from fairconn.model.valuations import Additive, Valuation

Shares = Mapping[Notion, Sequence[Number]]
"""Each agent's MMS and G-MMS, as far as the question needs them."""

_LARGE_BUNDLE = 100
"""Beyond this, trying each removal in turn would be quadratic in a large number."""


def is_connected(adjacency: Adjacency, goods: Collection[int]) -> bool:
    """The empty set counts as connected."""
    unreached = set(goods)
    stack = [unreached.pop()] if unreached else []
    while stack and unreached:
        found = unreached.intersection(adjacency[stack.pop()])
        unreached -= found
        stack.extend(found)
    return not unreached


def utilities(instance: Instance, bundles: Bundles) -> list[Number]:
    return [value(bundle) for value, bundle in zip(instance.valuations, bundles, strict=True)]


def best_removal(value: Valuation, bundle: Sequence[int], count: int) -> tuple[int, ...]:
    """The `count` goods (or all, if fewer) whose removal leaves the bundle worth least."""
    if isinstance(value, Additive):
        return tuple(nlargest(count, bundle, key=value.values.__getitem__))
    whole = frozenset(bundle)
    removals = combinations(bundle, min(count, len(bundle)))
    return min(removals, key=lambda removed: value(whole.difference(removed)))


def _values_without_one(value: Valuation, bundle: Sequence[int]) -> dict[int, Number]:
    if isinstance(value, Additive):
        whole = value(bundle)
        return {good: whole - value.values[good] for good in bundle}
    goods = frozenset(bundle)
    return {good: value(goods - {good}) for good in bundle}


class _OuterGoods:
    """The goods whose removal leaves their bundle connected, found as they are asked about."""

    def __init__(self, adjacency: Adjacency) -> None:
        self._adjacency = adjacency
        self._known: dict[int, bool] = {}

    def includes(self, good: int, bundle: Sequence[int]) -> bool:
        if good in self._known:
            return self._known[good]
        if len(bundle) > _LARGE_BUNDLE and is_connected(self._adjacency, bundle):
            self._settle_all(frozenset(bundle))
        else:
            self._known[good] = is_connected(self._adjacency, [g for g in bundle if g != good])
        return self._known[good]

    def _settle_all(self, bundle: frozenset[int]) -> None:
        import networkx as nx

        edges = [(g, near) for g in bundle for near in bundle.intersection(self._adjacency[g])]
        inner = set(nx.articulation_points(nx.Graph(edges)))
        self._known.update({good: good not in inner for good in bundle})


def _unexcused_envy(
    value: Valuation, own: Number, bundle: Sequence[int], rule: Requirement, outer: _OuterGoods
) -> tuple[Number, Sequence[int]] | None:
    """If the rule does not excuse her envy of `bundle`: its value, without which goods."""
    if rule.notion is Notion.EF:
        removed = best_removal(value, bundle, rule.up_to)
        rest = value(frozenset(bundle).difference(removed))
        return (rest, removed) if rest > own else None
    without = _values_without_one(value, bundle)
    if rule.notion is Notion.EF1_OUTER:
        cheapest_first = sorted(bundle, key=without.__getitem__)
        good = next((good for good in cheapest_first if outer.includes(good, bundle)), None)
    else:
        whole = value(bundle)
        judged = (good for good in bundle if rule.notion is Notion.EFX or without[good] < whole)
        good = max(judged, key=without.__getitem__, default=None)
    return None if good is None or without[good] <= own else (without[good], [good])


def _envy_violations(
    instance: Instance, bundles: Bundles, rule: Requirement
) -> Iterator[Violation]:
    outer = _OuterGoods(instance.adjacency)
    for agent, value, held in zip(instance.agents, instance.valuations, bundles, strict=True):
        own = value(held)
        for other, bundle in zip(instance.agents, bundles, strict=True):
            if value(bundle) > own and (envy := _unexcused_envy(value, own, bundle, rule, outer)):
                rest, removed = envy
                names = ", ".join(str(instance.goods[good]) for good in removed)
                message = (
                    f"{rule}: {agent} has {own} and values the bundle of {other} at {rest}"
                    + (f" even without {names}" if removed else "")
                )
                yield Violation(str(rule), message, agent, other)


def ips_factor(agents: int, goods: int) -> Fraction:
    """IPS(n, m) of Definition 3.17."""
    return Fraction(0) if goods < agents else Fraction(1, min(agents, goods - agents + 1))


def _ips_due(instance: Instance, value: Valuation, held: Sequence[int]) -> Number:
    """The IPS factor of all goods, less the n - 1 outside her bundle that count most."""
    everything, agents = frozenset(range(len(instance.goods))), len(instance.agents)
    outside = sorted(everything.difference(held))
    factor = ips_factor(agents, len(everything))
    if isinstance(value, Additive):
        return factor * (value(everything) - value(best_removal(value, outside, agents - 1)))
    removals = combinations(outside, min(agents - 1, len(outside)))
    return factor * min(value(everything.difference(removed)) for removed in removals)


def _threshold_violations(
    instance: Instance, bundles: Bundles, rule: Requirement, shares: Shares
) -> Iterator[Violation]:
    for number, (value, held) in enumerate(zip(instance.valuations, bundles, strict=True)):
        if rule.notion in SHARE_NOTIONS:
            due = rule.fraction * shares[rule.notion][number]
        elif rule.notion is Notion.IPS:
            due = _ips_due(instance, value, held)
        else:
            due = Fraction(value(range(len(instance.goods))), len(instance.agents))
        if (own := value(held)) < due:
            agent = instance.agents[number]
            yield Violation(str(rule), f"{rule}: {agent} has {own} of {simplest(due)} due", agent)


def structure_violations(instance: Instance, bundles: Bundles) -> Iterator[Violation]:
    """How `bundles` fails to be a partition into connected sets."""
    holders = [0] * len(instance.goods)
    for bundle in bundles:
        for good in bundle:
            holders[good] += 1
    for name, count in zip(instance.goods, holders, strict=True):
        if count != 1:
            fate = "to nobody" if count == 0 else f"{count} times"
            yield Violation("partition", f"good {name} is given {fate}")
    for agent, bundle in zip(instance.agents, bundles, strict=True):
        if not is_connected(instance.adjacency, bundle):
            yield Violation("connected", f"the bundle of {agent} is not connected", agent)


def fairness_violations(
    instance: Instance, bundles: Bundles, requirements: Sequence[Requirement], shares: Shares
) -> Iterator[Violation]:
    """Pareto optimality is left to the caller: it speaks of all other allocations."""
    for rule in requirements:
        if rule.notion in ENVY_NOTIONS:
            yield from _envy_violations(instance, bundles, rule)
        elif rule.notion is not Notion.PO:
            yield from _threshold_violations(instance, bundles, rule, shares)


def violations(
    instance: Instance, bundles: Bundles, requirements: Sequence[Requirement], shares: Shares
) -> Iterator[Violation]:
    """Every fault of the allocation, Pareto optimality aside."""
    yield from structure_violations(instance, bundles)
    yield from fairness_violations(instance, bundles, requirements, shares)


def dominates(better: Sequence[Number], worse: Sequence[Number]) -> bool:
    """Whether utilities `better` are as good for all and better for one."""
    return all(b >= w for b, w in zip(better, worse, strict=True)) and sum(better) > sum(worse)
