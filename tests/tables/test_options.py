import pytest
import typer
from typer.testing import CliRunner

from riskratio.cli.table_options import Data, TableFlags, load_data, with_table_options
from riskratio.errors import InputError


def test_the_flags_reach_the_reader_and_notices_stay_text():
    app = typer.Typer()

    @app.command()
    @with_table_options
    def fit(data: Data, *, table_options: TableFlags):
        table = load_data(data, table_options)
        print(*table.feature_names, *table.minimizer)

    flags = "--label y\x1b --features a --mass m --intercept --delimiter semicolon --decimal comma --skip 1"
    text = "1;2;3;4\ny\x1b;a;b;m\n1;0;text;1\n1.000;1;text;2\n"
    result = CliRunner().invoke(app, ["-", *flags.split(" "), "--header", "--encoding", "ascii"], input=text)
    assert result.stdout == "intercept a 1 999\n"
    assert "standard input: line 2 is the header; the label is y\\x1b, and the mass is m\n" in result.stderr


def test_an_instance_file_takes_no_table_option(tmp_path):
    with pytest.raises(InputError, match="--intercept is for tables"):
        load_data(str(tmp_path / "instance.TOML"), TableFlags(intercept=True))
