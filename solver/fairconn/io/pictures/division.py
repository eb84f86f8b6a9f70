"""An allocation as the displays need it."""

from fairconn.model.instance import Allocation, Bundles, Instance


def numbered(instance: Instance, allocation: Allocation) -> Bundles:
    number = {name: good for good, name in enumerate(instance.goods)}
    return [[number[name] for name in allocation.get(agent, ())] for agent in instance.agents]
