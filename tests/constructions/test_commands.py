"""`fairconn construct`, `fairconn analyze` and the Table 1 example, as a user runs them."""

import json
import runpy
from pathlib import Path

import pytest

from fairconn.cli.main import run
from fairconn.constructions.catalogue import METHODS


@pytest.fixture
def rooms(tmp_path):
    path = tmp_path / "rooms.json"
    valuations = {"Ann": [1, 2, 3.5], "Bo": [3, 2, 1]}
    path.write_text(
        json.dumps({"goods": ["a", "b", "c"], "graph": "path", "valuations": valuations})
    )
    return str(path)


def test_construct_prints_json_that_check_accepts(rooms, tmp_path, capsys):
    assert run(["construct", rooms, "--method", "cut-and-choose", "--json"]) == 0
    printed = capsys.readouterr().out
    answer = json.loads(printed)
    assert answer["allocation"] == {"Ann": ["c"], "Bo": ["a", "b"]}
    assert answer["utilities"] == {"Ann": "7/2", "Bo": 5}
    saved = tmp_path / "answer.json"
    saved.write_text(printed)
    assert run(["check", rooms, str(saved), "--require", ",".join(answer["guarantee"])]) == 0


def test_construct_states_the_guarantee_or_the_obstacle(rooms, capsys):
    assert run(["construct", rooms, "--method", "cut-vertex"]) == 0
    assert "guarantees mms:1/2 (Theorem 3.1)" in capsys.readouterr().out
    assert run(["construct", rooms, "--method", "moving-knife"]) == 2
    assert "Methods that apply: cut-and-choose" in capsys.readouterr().err


def test_the_help_lists_every_method(capsys):
    assert run(["construct", "--help"]) == 0
    listed = {line.split()[0] for line in capsys.readouterr().out.splitlines() if line.strip()}
    assert listed >= {method.name for method in METHODS}


def test_analyze_prints_json(capsys):
    assert run(["analyze", "--graph", "wheel:7", "--agents", "2", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    keys = ("poc_lower", "poc_upper", "efk", "ef1", "efx", "linkedness")
    assert [answer[key] for key in keys] == ["4/3", "4/3", 1, True, False, 1]
    assert set(answer["theorems"]) == set(keys)


def test_analyze_says_what_is_not_known(capsys):
    assert run(["analyze", "--graph", "complete:7", "--agents", "3"]) == 0
    assert "EFX guaranteed not known" in " ".join(capsys.readouterr().out.split())


def test_solve_confirms_the_files_that_analyze_writes(tmp_path):
    folder = tmp_path / "bad"
    assert run(["analyze", "--graph", "star:6", "--agents", "3", "--out", str(folder)]) == 0
    for name, require in (("ef1", "ef1"), ("efx", "efx"), ("efk", "ef3"), ("poc_lower", "mms:1/3")):
        assert run(["solve", str(folder / f"{name}.json"), "--require", require]) == 1


def test_table_1_is_reproduced(capsys):
    example = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "table1.py"))
    assert example["main"]() == 0
    assert capsys.readouterr().out.endswith("11 of 11 ratios equal their bound.\n")
