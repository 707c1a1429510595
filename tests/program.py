"""The program, run inside the test's own process: a new one costs far more than these commands do."""

import io
import json
import os
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple
from unittest.mock import patch

import certcheck
from riskratio.cli.main import main


class Run(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def run(*arguments):
    out, err, code = io.StringIO(), io.StringIO(), 0
    with (
        patch.object(sys, "argv", ["riskratio", *map(str, arguments)]),
        patch.dict(os.environ),
        redirect_stdout(out),
        redirect_stderr(err),
    ):
        try:
            main()
        except SystemExit as stop:
            code = stop.code or 0
    return Run(code, out.getvalue(), err.getvalue())


def refusal(*arguments):
    """The message of a command that must end as bad input, with no result."""
    result = run(*arguments)
    assert (result.code, result.out) == (2, "")
    return result.err


def save(folder, rows, name="data.csv"):
    (folder / name).write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return folder / name


def certified(path):
    """The statements of a signed certificate that the checker accepts, by name."""
    certcheck.check_bytes(path.read_bytes())
    assert path.with_name(f"{path.name}.sig").is_file()
    [case] = json.loads(path.read_bytes())["cases"]
    return {statement["name"]: statement for statement in case["statements"]}
