"""The `riskratio` program: its commands, and how errors become exit codes."""

import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from riskratio import __version__
from riskratio.cli.display import notice
from riskratio.cli.options import BAD_INPUT, FAILED
from riskratio.cli.streams import patient_streams
from riskratio.errors import InputError, RiskRatioError
from riskratio.keywords import naming_flags

COMMANDS = (
    "verify",
    "theorems",
    "optimum",
    "select",
    "evaluate",
    "inspect",
    "gamma",
    "audit",
    "prove",
    "sign",
    "report",
    "coverage",
    "fuzz",
    "search",
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"riskratio {__version__}")
        raise typer.Exit


def build_app() -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        # Plain help starts in a third of the time.
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )

    @app.callback()
    def riskratio(
        version: Annotated[
            bool, typer.Option("--version", callback=_print_version, help="Show the release and exit.")
        ] = False,
    ) -> None:
        """Exact risk ratios for weighted data selection in linear regression.

        Exit 0: all holds. 1: a claim, certificate or lemma fails. 2: bad input or usage.
        3: time ran out, and bounds are given.
        """

    wanted = [name for name in sys.argv[1:2] if name in COMMANDS] or COMMANDS
    # The list of commands shows none of their options, which are slow to build.
    listing = sys.argv[1:] in (["-h"], ["--help"])
    for name in wanted:
        command = getattr(import_module(f"riskratio.cli.{name}"), name)
        app.command(name, help=command.__doc__)((lambda: None) if listing else command)
    return app


def _run() -> None:
    try:
        build_app()(prog_name="riskratio")
    finally:
        # A full disk must be reported, not met when Python shuts down.
        sys.stdout.flush()


def main() -> None:
    # Or worker processes would import a user's own select.py or random.py from the current folder.
    os.environ["PYTHONSAFEPATH"] = "1"
    with patient_streams(), naming_flags():
        try:
            _run()
        except RiskRatioError as error:
            notice(f"riskratio: {error}")
            sys.exit(BAD_INPUT if isinstance(error, InputError) else FAILED)
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            notice(f"riskratio: {place}{error.strerror or error}")
            sys.exit(BAD_INPUT)
