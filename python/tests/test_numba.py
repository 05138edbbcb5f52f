import os
import subprocess
import sys

import numba
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import icosolve

ROWS = np.random.default_rng(0).normal(size=(4, 25, 6))


@numba.njit
def solve(rows):
    return icosolve.solve(rows)


@pytest.mark.parametrize("rows", [ROWS, ROWS[0, 0], (ROWS + 1j * ROWS[::-1])[:, 3, ::-1], ROWS[0].astype(np.float32)])
def test_compiled_code_gets_the_same_bits_for_one_row_or_many(rows):
    assert_array_equal(solve(rows), icosolve.solve(rows), strict=True)


def test_a_parallel_loop_gives_each_row_its_own_interval():
    @numba.njit(parallel=True)
    def square_roots(squares):
        found = np.empty(len(squares))
        for k in numba.prange(len(squares)):
            found[k] = icosolve.real_roots((1, 0, -squares[k]), between=(0, squares[k]))[0]
        return found

    assert_allclose(square_roots(np.arange(1.0, 2000)), np.sqrt(np.arange(1.0, 2000)), 1e-12)


def test_options_arrays_of_ends_and_out_mean_what_they_do_in_python():
    @numba.njit
    def find(rows, lows, out):
        icosolve.real_roots(rows, between=(lows, 9), order="ascending", tolerance=1e-15, threads=2, out=out)
        return icosolve.real_roots([1j, -2j])

    out = np.empty((3, 2))
    assert find(np.array([[2, -3, 1], [2, -3, 1], [0, 0, 0]]), np.array([0, 1.5, 0]), out) == [2]
    assert_allclose(out, [[1, 2], [2, np.nan], [np.nan, np.nan]], 1e-15)


def test_a_row_in_another_basis_starts_with_term_0_unless_told():
    @numba.njit
    def find(row, basis):
        return icosolve.real_roots(row, basis=basis), icosolve.solve(row[::-1], basis=basis, order="descending")

    for basis, row, exact in [
        ("power", [1, -3, 2], [1, 2]),
        ("bernstein", [3, -3, 0], [1 / 3, 1]),
        ("chebyshev", [0, 0, 1], [-(0.5**0.5), 0.5**0.5]),
        ("legendre", [0, 0, 1], [-(3**-0.5), 3**-0.5]),
    ]:
        real, reversed_row = find(np.array(row), basis)
        assert_allclose(real, exact, 1e-12)
        assert_allclose(reversed_row, [0.5, 1] if basis == "power" else exact, 1e-12)
    with pytest.raises(ValueError, match="unknown basis"):
        find(np.ones(3, int), "hermite")


def test_mistakes_are_raised():
    @numba.njit
    def find(row, high, tolerance, out):
        return icosolve.real_roots(row, between=(0, high), tolerance=tolerance, out=out)

    row = np.ones(3)
    for arguments, cause in [
        ((row[:1], 1, 1e-9, np.empty(0)), "degree"),
        ((row, -1, 1e-9, np.empty(2)), "empty"),
        ((row, 1, 0.5, np.empty(2)), "the tolerance is 5e-1"),
        ((row, 1, 1e-9, np.empty(3)), "one place less"),
        ((row, 1, 1e-9, row[1:]), "overlaps"),
    ]:
        with pytest.raises(ValueError, match=cause):
            find(*arguments)
    with pytest.raises(numba.TypingError, match="device"):
        numba.njit(lambda row: icosolve.solve(row, device="gpu"))(row)


def test_numba_is_not_imported_for_it_and_a_cached_function_loads_in_another_process(tmp_path):
    script = """
import sys, icosolve
assert "numba" not in sys.modules
import numba
@numba.njit(cache=True)
def root(c):
    return icosolve.solve((2.0, c))[0].real
print(root(-1.0), len(root.stats.cache_hits))
"""
    (tmp_path / "cached.py").write_text(script)
    outputs = [subprocess.check_output([sys.executable, tmp_path / "cached.py"], text=True) for _ in range(2)]
    assert outputs == ["0.5 0\n", "0.5 1\n"]


def test_a_wrong_setting_is_named():
    script = "import icosolve, numba; numba.njit(lambda: icosolve.solve((1.0, 2.0)))()"
    environment = os.environ | {"ICOSOLVE_ISA": "mmx"}
    result = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True)
    assert 'ICOSOLVE_ISA is "mmx"' in result.stderr.splitlines()[-1]


def test_a_tuple_of_mixed_numbers_gets_the_same_bits():
    for row in [(1, np.float32(0.1), True, -7.5), (2, 1j, np.complex64(0.1), -3.0), ((1, 2, 3), (4, 5, 6))]:
        assert_array_equal(solve(row), icosolve.solve(row), strict=True)


def test_a_loop_allocates_only_the_results_that_have_no_out():
    script = """
import icosolve, numba, numpy as np
from numba.core.runtime import rtsys
@numba.njit
def loop(rows, out, real_out, has_out):
    for row in rows:
        if has_out:
            icosolve.solve((1, row[1], 2, row[3]), out=out)
            icosolve.solve(row[:4], out=out)
            icosolve.real_roots((1, row[1], 2, row[3]), between=(0, row[4] + 1), out=real_out)
            icosolve.real_roots(row[1:], out=real_out)
        else:
            icosolve.real_roots((1, row[1], 2, row[3]), between=(0, np.inf))
def allocations(count, has_out):
    before = rtsys.get_allocation_stats().alloc
    loop(np.ones((count, 5)), np.empty(3, complex), np.empty(3), has_out)
    return rtsys.get_allocation_stats().alloc - before
loop(np.ones((1, 5)), np.empty(3, complex), np.empty(3), True)
print([allocations(101, has_out) - allocations(1, has_out) for has_out in (True, False)])
"""
    environment = os.environ | {"NUMBA_NRT_STATS": "1"}
    assert subprocess.check_output([sys.executable, "-c", script], env=environment, text=True) == "[0, 100]\n"


def test_counts_for_a_tuple_and_for_a_batch():
    @numba.njit
    def counted(rows, boundary, basis):
        one = icosolve.count((1, 1, 5, 2, 6), "imaginary-axis")
        return one, icosolve.count(rows, boundary, order="ascending", threads=2, basis=basis)

    rows = np.array([[[1, 2], [1j, 1], [0, 0]]])
    one, many = counted(rows, "unit-circle", "power")
    assert one.tolist() == [2, 2, 0] and many.tolist() == [[[1, 0, 0], [0, 1, 0], [-1, -1, -1]]]
    with pytest.raises(ValueError, match="unknown boundary"):
        counted(rows, "circle", "power")
    with pytest.raises(ValueError, match="only for rows of powers"):
        counted(rows, "unit-circle", "legendre")


def test_a_lens_gives_the_same_inside_numba():
    lens = icosolve.lens

    @numba.njit
    def inside(sources, positions, masses):
        one = lens.magnification(sources[0], *lens.binary(1, 1))
        moving = lens.magnification(sources, positions, masses, tolerance=1e-12, threads=2)
        return one, moving, lens.images(sources, (0, 1j, 2), (1, 0.5, 0.25)), lens.images(0.3, (0.0,), (1.0,))

    sources = np.linspace(0, 40 + 9j, 50)
    positions, masses = lens.binary(np.linspace(0.5, 2, 50), 1e-3)
    one, moving, triple, lone = inside(sources, positions, masses)
    assert one == pytest.approx(13 / 3, rel=1e-8) and isinstance(one, float)
    assert_array_equal(moving, lens.magnification(sources, positions, masses, tolerance=1e-12))
    assert_array_equal(triple, lens.images(sources, (0, 1j, 2), (1, 0.5, 0.25)))
    assert_array_equal(lone, lens.images(0.3, 0, 1))
    with pytest.raises(ValueError, match="zero or positive"):
        inside(sources, positions, -masses)
    with pytest.raises(ValueError, match="must both have the shape"):
        inside(sources, positions[1:], masses[1:])
    with pytest.raises(ValueError, match="from 1e-14"):
        numba.njit(lambda: lens.magnification(1j, (0,), (1,), tolerance=1.0))()
