"""The compiled checker of proofs/checker/, in a build folder or in the user's cache."""

import os
from pathlib import Path

from filelock import FileLock

from riskratio.bundled import proofs_dir
from riskratio.coq.build import Progress, build_library
from riskratio.coq.sources import Sources, digest_of, read_sources
from riskratio.coq.toolchain import coq_version
from riskratio.errors import InputError

CHECKER = "checker"


def build_checker(folder: Path, build: Path, progress: Progress | None = None) -> Sources:
    """Compile the checker with all that it imports, and return those sources."""
    wanted = [f"{CHECKER}/{name}" for name in read_sources(folder / CHECKER)]
    return build_library(folder, build, only=wanted, progress=progress)


def cache_folder() -> Path:
    """The folder of the compiled checker. There is one for each version of the checker and of Coq."""
    version = f"{coq_version()}-{digest_of(read_sources(proofs_dir() / CHECKER))[:16]}"
    home = Path(os.environ.get("XDG_CACHE_HOME", ""))
    return (home if home.is_absolute() else Path.home() / ".cache") / "riskratio" / f"coq-{version}"


def cached_checker(progress: Progress | None = None) -> Path:
    """The folder of the compiled checker, which the first call builds."""
    try:
        build = cache_folder()
        build.mkdir(parents=True, exist_ok=True)
        with FileLock(build / "lock"):
            build_checker(proofs_dir(), build, progress)
    except (OSError, RuntimeError) as error:
        raise InputError(
            f"the Coq library cannot be built in the cache: {error}. "
            "Set XDG_CACHE_HOME to the full path of a folder that you may write"
        ) from None
    return build
