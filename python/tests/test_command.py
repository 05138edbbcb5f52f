"""The `icosolve` command that the package installs."""

import os
import re
import signal
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

import icosolve

PROJECT = Path(__file__).parents[2]
COMMAND = Path(sys.executable).with_name("icosolve")


def run(*arguments, stdin="", **environment):
    command = [COMMAND, *arguments]
    return subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", env=os.environ | environment)


def test_the_command_the_package_and_the_changelog_have_the_crates_version():
    crate = re.search(r'^version = "(.*)"', (PROJECT / "Cargo.toml").read_text(), re.M)[1]
    assert run("--version").stdout == f"icosolve {crate}\n"
    assert icosolve.__version__ == version("icosolve") == crate
    assert re.search(r"^## (\S+)", (PROJECT / "CHANGELOG.md").read_text("utf-8"), re.M)[1] == crate


def test_it_reads_standard_input_and_has_the_binarys_exit_codes():
    solved = run("solve", "-", "--degree", "1", "--real", stdin="2,-1\n")
    assert (solved.returncode, solved.stdout) == (0, "x1\n0.5\n")
    assert run("solve", "-", "--degree", "1", stdin="2,-1\n0,0\n").returncode == 1
    wrong = run("solve", "--no-such-flag")
    assert wrong.returncode == 2 and "icosolve" in wrong.stderr and "Traceback" not in wrong.stderr


def test_it_starts_without_numpy():
    imports = run("--version", PYTHONPROFILEIMPORTTIME="1").stderr
    assert "_icosolve_command" in imports and "numpy" not in imports


@pytest.mark.skipif(os.name != "posix", reason="uses POSIX signals")
def test_ctrl_c_ends_it_at_once():
    # A job in the background inherits an ignored SIGINT, which the command would rightly keep.
    with_default = "import os, signal as s, sys; s.signal(s.SIGINT, s.SIG_DFL); os.execv(sys.argv[1], sys.argv[1:])"
    endless = [sys.executable, "-c", with_default, COMMAND, "generate", "real", "-n", str(10**12)]
    with subprocess.Popen(endless, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == -signal.SIGINT
