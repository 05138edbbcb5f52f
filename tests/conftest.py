import subprocess
from pathlib import Path

import pytest

BINARY = Path(__file__).parent.parent / "target/release/icosolve"


@pytest.fixture(scope="session")
def icosolve_command():
    """Runs the release binary, which `scripts/check` builds first, and returns its standard output."""

    def run(*arguments, stdin=""):
        return subprocess.run([BINARY, *arguments], input=stdin, capture_output=True, text=True, check=True).stdout

    return run
