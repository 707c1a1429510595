"""The public names, arguments, fields and flags of the installed riskratio. Run it to print them as JSON."""

import dataclasses
import inspect
import json
import sys
from unittest.mock import patch

import typer

import riskratio
from riskratio import strategies
from riskratio.cli.main import build_app


def parameters(function):
    found = inspect.signature(function).parameters.values()
    return [[each.name, each.kind.name, each.default is not each.empty] for each in found]


def surface():
    public = {name: getattr(riskratio, name) for name in riskratio.__all__}
    public |= {f"strategies.{name}": getattr(strategies, name) for name in strategies.__all__}
    public = {name: each for name, each in public.items() if callable(each)}
    classes = {name: each for name, each in public.items() if inspect.isclass(each)}
    with patch.object(sys, "argv", ["riskratio"]):
        commands = typer.main.get_command(build_app()).commands
    return {
        "calls": {name: parameters(each) for name, each in public.items() if not name.endswith("Error")},
        "attributes": {name: attributes(each) for name, each in classes.items()},
        "flags": {name: flags(command) for name, command in commands.items()},
    }


def attributes(kind):
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    return sorted(name for name in {*dir(kind), *fields} - set(dir(Exception)) if not name.startswith("_"))


def flags(command):
    return sorted(f for each in command.params for f in [*each.opts, *each.secondary_opts] if f[0] == "-")


if __name__ == "__main__":
    print(json.dumps(surface()))
