"""Allocations as CSV and JSON files."""

import json
import os
from pathlib import Path

from fairconn.io.json_output import to_json
from fairconn.io.writing import write_whole
from fairconn.model.instance import Allocation, Instance


def read_allocation(
    path: str | os.PathLike[str], instance: Instance, *, encoding: str | None = None
) -> Allocation:
    data = json.loads(Path(path).read_bytes())
    data = data.get("allocation", data)
    return {agent: data[str(agent)] for agent in instance.agents}


def write_allocation(
    path: str | os.PathLike[str], instance: Instance, allocation: Allocation
) -> None:
    with write_whole(path) as file:
        file.write(json.dumps(to_json(allocation)).encode())
