"""The `icosolve` command, from the package's compiled half.

It stands outside the package, whose import loads NumPy. That would take longer than most commands, and start threads.
"""

import signal
import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec


def main() -> int:
    package = find_spec("icosolve")
    folders = package.submodule_search_locations if package else None
    library = PathFinder.find_spec("icosolve._native", folders) if folders else None
    if library is None or library.loader is None:
        sys.exit("error: icosolve's compiled library is missing; run pip install --force-reinstall icosolve")
    native = module_from_spec(library)
    library.loader.exec_module(native)

    # Python's own handler would wait for the command to end.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    code: int = native.run_command(["icosolve", *sys.argv[1:]])
    return code
