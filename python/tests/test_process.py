"""Signals, threads and devices, each in an interpreter of its own."""

import os
import platform
import subprocess
import sys
import textwrap

import pytest

needs_adapter = pytest.mark.skipif("ICOSOLVE_SKIP_GPU_TESTS" in os.environ, reason="GPU tests are turned off")
needs_posix = pytest.mark.skipif(os.name != "posix", reason="uses fork or POSIX signals")


def output_of(script, **environment):
    prelude = "import numpy as np, icosolve\nrows = np.tile([1.0, -15, 85, -225, 274, -120], (100, 1))\n"
    command = [sys.executable, "-c", prelude + textwrap.dedent(script)]
    result = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment, timeout=300)
    assert result.returncode == 0, result.stderr
    return result.stdout


@needs_posix
def test_another_thread_runs_during_a_solve_and_ctrl_c_stops_it():
    # The watcher signals only once it has seen the first row written, which takes a released GIL.
    script = """
        import signal, threading
        from icosolve._eager import Settings

        signal.signal(signal.SIGINT, signal.default_int_handler)
        fivefold = np.tile([1.0, -5, 10, -10, 5, -1], 2_000_000)
        roots = np.zeros(10_000_000, complex)

        def watch():
            while roots[0] == 0:
                pass
            signal.raise_signal(signal.SIGINT)

        threading.Thread(target=watch).start()
        try:
            icosolve._native.solve_into(fivefold, 5, Settings("iteration", "cpu", threads=1), "roots", (roots,))
        except KeyboardInterrupt:
            print(roots[0], roots[-1], icosolve.solve(rows)[0, 4].real.round())
    """
    assert output_of(script) == "(1+0j) 0j 5.0\n"


@needs_posix
def test_ctrl_c_stops_a_call_inside_one_row_on_another_thread():
    # The second row needs long numbers at degree 1,000, and has not been written when the call ends.
    script = """
        import signal

        random = np.random.default_rng(0)
        rows = np.stack([np.ones(1001), random.normal(size=1001) * 10 ** random.uniform(-300, 300, 1001)])
        roots = np.zeros((2, 1000), complex)
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.1)
        try:
            icosolve.solve(rows, threads=2, out=roots)
        except KeyboardInterrupt:
            print(np.all(np.isnan(roots[1]) | (roots[1] == 0)))
    """
    assert output_of(script) == "True\n"


@needs_posix
def test_ctrl_c_stops_a_lens():
    # Each of these sources needs exact arithmetic, so all would take hours.
    script = """
        import signal

        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        try:
            icosolve.lens.magnification(np.broadcast_to(0.1, 10**7), [0.1, 1.3, 0.9j], [0.7, 0.2, 0.1])
        except KeyboardInterrupt:
            print("stopped")
    """
    assert output_of(script) == "stopped\n"


@pytest.mark.skipif((sys.platform, platform.machine()) != ("linux", "x86_64"), reason="sets glibc's fenv_t")
@pytest.mark.parametrize("mode", [0x9FC0, 0x5F80], ids=["flush to zero", "round up"])
def test_another_librarys_floating_point_mode_changes_no_root_and_is_left_as_it_was(mode):
    # 2^-1000 x^2 - 2^-1060 has the roots ±2^-30, and so has 2^-80 x^2 - 2^-140 in single precision.
    script = f"""
        import ctypes
        double = np.tile([0, 0, 0, 2.0**-1000, 0, -(2.0**-1060)], (10_000, 1))
        single = np.array([0, 0, 0, 2.0**-80, 0, -(2.0**-140)], np.float32)
        libm, state = ctypes.CDLL("libm.so.6"), (ctypes.c_uint32 * 8)()
        libm.fegetenv(state)
        state[7] = {mode}
        libm.fesetenv(state)
        found = [icosolve.solve(double, threads=3)[:, 1], icosolve.solve(single)[1]]
        found += [icosolve.real_roots(double[:9], between=(0, 1))[:, 0]]
        libm.fegetenv(state)
        print([bool(np.all(abs(roots * 2**30 - 1) < 1e-12)) for roots in found], state[7] & ~0x3F)
    """
    assert output_of(script) == f"[True, True, True] {mode}\n"


def test_a_wrong_cap_on_the_instruction_set_is_an_error_in_every_function():
    script = """
        for call in [icosolve.roots, icosolve.solve, icosolve.real_roots, lambda y: icosolve.lens.images(y, 0, 1)]:
            try:
                call(rows[0])
            except ValueError as error:
                print(str(error)[:22])
    """
    assert output_of(script, ICOSOLVE_ISA="neon") == 'ICOSOLVE_ISA is "neon"\n' * 4


def test_neither_dask_nor_a_graphics_driver_is_needed():
    script = """
        import sys
        print(icosolve.solve(rows)[0, 4].real.round(), "dask" in sys.modules)
        try:
            icosolve.solve(rows, device="gpu")
        except icosolve.NoAdapterError as error:
            print(error)
    """
    solved, refused = output_of(script, WGPU_BACKEND="noop").splitlines()
    assert solved == "5.0 False" and 'device="cpu"' in refused


@needs_adapter
def test_the_device_stays_open_between_calls_and_its_failure_is_a_warning():
    # The fault counts one device's dispatches, so it would never strike if each call opened its own.
    script = """
        import warnings
        for _ in range(3):
            with warnings.catch_warnings(record=True) as caught:
                roots = icosolve.solve(rows, device="gpu")
            print(np.allclose(roots, [1, 2, 3, 4, 5], 1e-12, 0), *(warning.category.__name__ for warning in caught))
    """
    assert output_of(script, ICOSOLVE_INJECT_FAULT="garbage:2") == "True\nTrue\nTrue DeviceFaultWarning\n"


@needs_adapter
@pytest.mark.parametrize("fault", ["hang", "lost", "garbage"])
def test_a_failed_device_holds_up_neither_the_next_call_nor_the_exit(fault):
    # Each device fails on its second dispatch, so the third call opens another, and the last leaves it failed.
    script = """
        import faulthandler, warnings
        faulthandler.dump_traceback_later(60, exit=True)
        for _ in range(4):
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                roots = icosolve.solve(rows, device="gpu")
            print(np.allclose(roots, [1, 2, 3, 4, 5], 1e-12, 0), *(warning.category.__name__ for warning in caught))
    """
    assert output_of(script, ICOSOLVE_INJECT_FAULT=f"{fault}:1") == "True\nTrue DeviceFaultWarning\n" * 2


@needs_adapter
def test_a_device_can_do_the_whole_solve():
    script = """
        import logging, sys
        logging.basicConfig(stream=sys.stdout, level=logging.DEBUG)
        print(np.allclose(icosolve.solve(rows, device="gpu", offload="all"), [1, 2, 3, 4, 5], 1e-12, 0))
    """
    assert output_of(script).endswith("100 proved on the device\nTrue\n")


@needs_adapter
@needs_posix
def test_a_forked_child_is_refused_its_parents_device_and_can_use_the_cpu():
    script = """
        import os
        icosolve.solve(rows, device="gpu")
        if os.fork() == 0:
            try:
                icosolve.solve(rows, device="gpu")
            except icosolve.NoAdapterError as error:
                print("forked" in str(error), icosolve.solve(rows)[0, 4].real.round(), flush=True)
            os._exit(0)
        os.wait()
    """
    assert output_of(script) == "True 5.0\n"
