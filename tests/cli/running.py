"""Runs the command, in this process or as a user would."""

import io
import json
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any, NamedTuple

from fairconn.cli.main import run

ROOT = Path(__file__).parents[2]
CORRIDOR = ROOT / "examples" / "corridor.json"
NO_EFX = ROOT / "examples" / "no_efx.json"


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self) -> Any:
        return json.loads(self.out)

    @property
    def words(self) -> str:
        """Standard output without its alignment and wrapping."""
        return " ".join(self.out.split())


def fairconn(*arguments: object) -> Ran:
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        code = run([str(argument) for argument in arguments])
    return Ran(code, out.getvalue(), err.getvalue())


def start(*arguments: object, env: dict[str, str] | None = None, **streams: Any):
    return subprocess.Popen(
        [sys.executable, "-m", "fairconn", *map(str, arguments)],
        env={**os.environ, **(env or {})},
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams},
    )


def saved(folder: Path, data: object, name: str = "instance.json") -> Path:
    path = folder / name
    path.write_text(json.dumps(data))
    return path
