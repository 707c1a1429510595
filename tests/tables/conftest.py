import pytest

from examples import read_table


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Save text or bytes as a file, and read it as a table."""
    path = tmp_path_factory.mktemp("tables") / "table.csv"

    def run(content, reader=read_table, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return reader(path, **options)

    return run
