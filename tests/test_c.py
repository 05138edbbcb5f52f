"""The C interface as it is installed: its header, a C and a C++ program, and the manual's examples."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

PROJECT = Path(__file__).parent.parent
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]
C_TYPES = {
    "usize": "size_t",
    "isize": "ptrdiff_t",
    "i64": "int64_t",
    "f64": "double",
    "c_char": "char",
    "c_int": "int",
    "Solver": "icosolve_solver",
}

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses GNU's linker and nm")


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("with space")
    subprocess.run([PROJECT / "c/install", folder], check=True)
    return folder


@pytest.fixture
def run(prefix, tmp_path):
    def output_of(*command, **environment):
        environment = os.environ | {"PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")} | environment
        result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    return output_of


def flags(run, *wanted):
    return shlex.split(run("pkg-config", *wanted, "icosolve"))


def in_c(rust):
    if pointer := re.fullmatch(r"\*(const|mut) (.*)", rust):
        return f"{in_c(pointer[2])} {'const' if pointer[1] == 'const' else ''} *"
    return C_TYPES[rust] if rust else "void"


def test_the_header_declares_exactly_what_the_library_defines(run, prefix, tmp_path):
    source = "".join(path.read_text() for path in (PROJECT / "c/src").glob("*.rs"))
    header = re.sub(r"/\*.*?\*/", "", (prefix / "include/icosolve.h").read_text(), flags=re.S)
    functions = re.findall(r'extern "C" fn (\w+)\((.*?)\)(?: -> ([^{]+))? \{', source, re.S)
    constants = re.findall(r"const (\w+): (?:[iu]size|c_int) = (-?\d+);", source)
    exported = run("nm", "--dynamic", "--defined-only", "--format=just-symbols", prefix / "lib/libicosolve.so").split()
    assert sorted(exported) == sorted(re.findall(r"(icosolve_\w+)\(", header)) == sorted(name for name, *_ in functions)
    assert sorted(re.findall(r"ICOSOLVE_(?!ROW_)(\w+) = (-?\d+)", header)) == sorted(constants)

    # The compiler refuses a second declaration with other types.
    lines = ["#include <icosolve.h>"]
    for name, parameters, result in functions:
        names = re.findall(r"(\w+):", parameters)
        kinds = re.findall(r": ([^,]+)", parameters)
        assert re.findall(r"(\w+)[,)]", re.search(rf"{name}\((.*?\))", header, re.S)[1]) == (names or ["void"])
        lines.append(f"{in_c(result)} {name}({', '.join(map(in_c, kinds)) or 'void'});")
    (tmp_path / "again.c").write_text("\n".join(lines) + "\n")
    run("cc", "-std=c89", *STRICT, "-c", "again.c", *flags(run, "--cflags"))


def test_the_libraries_have_a_soname_and_no_symbols_but_their_own(run, prefix):
    assert "[libicosolve.so.0]" in run("readelf", "--dynamic", prefix / "lib/libicosolve.so")
    symbols = ["--defined-only", "--extern-only", "--format=just-symbols"]
    shared = run("nm", "--dynamic", *symbols, prefix / "lib/libicosolve.so.0").split()
    assert sorted(run("nm", *symbols, prefix / "lib/libicosolve.a").split()) == sorted(shared)


def test_the_header_names_every_status_of_the_crate():
    in_header = re.findall(r"ICOSOLVE_ROW_(\w+) = (\d+)", (PROJECT / "c/icosolve.h").read_text())
    in_crate = re.findall(r"Self::(\w+) => (\d+),", (PROJECT / "src/batch/error.rs").read_text())
    assert [(name.title().replace("_", ""), code) for name, code in in_header] == [("Solved", "0"), *in_crate]


def test_the_version_macros_are_the_crates_version(run):
    version = re.search(r'^version = "(.*)"', (PROJECT / "Cargo.toml").read_text(), re.M)[1]
    definitions = run("cc", "-E", "-dM", PROJECT / "c/icosolve.h")
    macros = dict(re.findall(r"#define ICOSOLVE_(VERSION\w*) (.*)", definitions))
    assert macros["VERSION"] == f'"{version}"'
    assert [macros[f"VERSION_{part}"] for part in ("MAJOR", "MINOR", "PATCH")] == version.split(".")
    assert run("pkg-config", "--modversion", "icosolve").strip() == version


def test_a_c_program_links_statically_and_its_warm_calls_allocate_nothing(run, prefix):
    wraps = [f"-Wl,--wrap={name}" for name in ["malloc", "calloc", "realloc", "posix_memalign"]]
    static = [
        prefix / "lib/libicosolve.a" if flag == "-licosolve" else flag for flag in flags(run, "--static", "--libs")
    ]
    run("cc", "-std=c99", *STRICT, PROJECT / "c/tests/calls.c", *flags(run, "--cflags"), *wraps, *static)
    run("./a.out")


def test_a_cpp_program_calls_the_shared_library_from_many_threads(run):
    run("c++", "-std=c++17", *STRICT, "-pthread", PROJECT / "c/tests/threads.cpp", *flags(run, "--cflags", "--libs"))
    run("./a.out", "threads=2,method=agm")
    if "ICOSOLVE_SKIP_GPU_TESTS" not in os.environ:
        run("./a.out", "device=gpu offload=all")


def test_the_stack_that_the_manual_asks_for_is_enough(run):
    kibibytes = re.search(r"(\d+) KiB of stack", (PROJECT / "docs/c.md").read_text())[1]
    run("cc", "-std=c99", *STRICT, "-pthread", PROJECT / "c/tests/small_stack.c", *flags(run, "--cflags", "--libs"))
    run("./a.out", kibibytes)


def test_the_manuals_examples_print_what_they_say(run, prefix, tmp_path):
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", (PROJECT / "docs/c.md").read_text(), re.S))
    (tmp_path / "main.c").write_text(blocks["c"])
    (tmp_path / "CMakeLists.txt").write_text(blocks["cmake"])
    run("cmake", "-B", "build")
    run("cmake", "--build", "build")
    assert run("build/main") == "3 2\n"
    assert run(sys.executable, "-c", blocks["python"], LD_LIBRARY_PATH=str(prefix / "lib")) == "2 nan\n"
