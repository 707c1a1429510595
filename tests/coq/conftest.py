import shutil

import pytest
from filelock import FileLock

from examples import ROOT
from riskratio.coq.library import cache_folder


@pytest.fixture(scope="session")
def coq(coq):
    """The checker's cache lies in build/, and starts from what `make proofs` compiled."""
    built, cache = ROOT / "build/proofs", ROOT / "build/cache"
    cache.mkdir(parents=True, exist_ok=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(cache))
        with FileLock(cache / "lock"):
            if built.is_dir() and not cache_folder().exists():
                shutil.copytree(built, cache_folder())
        yield
