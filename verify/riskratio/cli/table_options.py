"""The DATA argument, and the options that say how a table is read."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from riskratio.cli.display import notice, printable
from riskratio.errors import InputError

if TYPE_CHECKING:
    from riskratio.api.data import Dataset

Data = Annotated[
    str, typer.Argument(metavar="DATA", help="A table, - for standard input, or an instance file (.toml).")
]


def _option(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, show_default=False)


@dataclass(frozen=True)
class TableFlags:
    """The keywords of `read_table` and `read_instance`, as flags."""

    # These two are lists so that a second one is seen, and refused.
    label: Annotated[
        list[str] | None, _option("--label", "COLUMN", "The label. Default: the last column.")
    ] = None
    mass: Annotated[
        list[str] | None, _option("--mass", "COLUMN", "The mass of each row. Default: equal.")
    ] = None
    features: Annotated[
        list[str] | None, _option("--features", "A,B,...", "The features. Default: all other columns.")
    ] = None
    intercept: Annotated[bool, typer.Option("--intercept", help="Add a first feature that is always 1.")] = (
        False
    )
    categorical: Annotated[
        list[str] | None, _option("--categorical", "COLUMN", "Make a 0/1 feature of each level. Repeatable.")
    ] = None
    drop_missing: Annotated[
        bool, typer.Option("--drop-missing", help="Leave out the rows that lack a value.")
    ] = False
    delimiter: Annotated[
        str | None, _option("--delimiter", "NAME", "comma, semicolon, tab, space or a sign. Default: detect.")
    ] = None
    decimal: Annotated[str | None, _option("--decimal", "NAME", "point or comma. Default: detect.")] = None
    header: Annotated[
        bool | None,
        typer.Option("--header/--no-header", help="Whether a line names the columns. Default: detect."),
    ] = None
    encoding: Annotated[str | None, _option("--encoding", "NAME", "Such as cp1251. Default: detect.")] = None
    skip: Annotated[int, _option("--skip", "LINES", "Ignore this many lines at the top.")] = 0
    sheet: Annotated[str | None, _option("--sheet", "NAME", "Of a workbook. Default: the first.")] = None
    case: Annotated[str | None, _option("--case", "LABEL", "The case of an instance file.")] = None


def with_table_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command all these flags in place of its keyword parameter `table_options: TableFlags`."""
    signature = inspect.signature(command, eval_str=True)
    own = [p for p in signature.parameters.values() if p.name != "table_options"]
    flags = [p.replace(kind=p.KEYWORD_ONLY) for p in inspect.signature(TableFlags).parameters.values()]

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        options = TableFlags(**{p.name: arguments.pop(p.name) for p in flags})
        command(**arguments, table_options=options)

    run.__signature__ = signature.replace(parameters=[*own, *flags])  # type: ignore[attr-defined]
    run.__annotations__ = {p.name: p.annotation for p in (*own, *flags)}
    return run


def load_data(source: str, options: TableFlags) -> "Dataset":
    """The dataset that DATA names. What the reader skipped or assumed goes to standard error."""
    from riskratio.api.data import read_instance, read_table, source_name

    keywords = {name: value for name, value in vars(options).items() if name != "case"}
    if Path(source).suffix.lower() == ".toml":
        for field in fields(options):
            if keywords.get(field.name, field.default) != field.default:
                flag = field.name.replace("_", "-")
                raise InputError(f"{source}: --{flag} is for tables, and this is an instance file")
        return read_instance(source, case=options.case)
    if options.case is not None:
        raise InputError(f"{source_name(source)}: --case is for instance files, and this is a table")
    data = read_table(source, **keywords)
    for text in data.notices:
        notice(printable(f"{source_name(source)}: {text}"))
    return data
