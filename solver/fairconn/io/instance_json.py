"""The instance file: fairconn's own JSON format, version 1."""

from typing import Any

from fairconn.io.json_names import json_keys, json_name
from fairconn.model.instance import Instance
from fairconn.model.numbers import json_number
from fairconn.model.valuations import Additive, BundleList, Valuation


def instance_to_json(instance: Instance) -> dict[str, Any]:
    """Data that `load` reads back. Agents' names become text, as JSON keys are."""
    goods = [json_name(good) for good in instance.goods]
    valuations = (_valuation_to_json(valuation, goods) for valuation in instance.valuations)
    return {
        "goods": goods,
        "edges": [
            [goods[good], goods[other]]
            for good, neighbours in enumerate(instance.adjacency)
            for other in neighbours
            if good < other
        ],
        "valuations": dict(zip(json_keys(instance.agents), valuations, strict=True)),
    }


def _valuation_to_json(valuation: Valuation, goods: list[Any]) -> Any:
    if isinstance(valuation, Additive):
        return [json_number(value) for value in valuation.values]
    assert isinstance(valuation, BundleList)
    return {
        "bundles": [
            {"goods": [goods[good] for good in sorted(bundle)], "value": json_number(value)}
            for bundle, value in valuation.bundles
        ]
    }
