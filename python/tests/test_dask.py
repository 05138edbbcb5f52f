import os
import signal

import dask.array as da
import numpy as np
import pytest
from distributed import Client, LocalCluster

import icosolve


def planted(count):
    """Rows that are exact, since their roots are small distinct integers, and those roots."""
    roots = np.cumsum(np.random.default_rng(1).integers(1, 9, (count, 5)), axis=1) - 20.0
    rows = np.tile(np.eye(6)[5], (count, 1))
    for root in roots.T:
        rows = np.roll(rows, -1, axis=1) - root[:, None] * rows
    return rows, roots


def test_every_block_is_read_in_the_basis():
    # The line from -k to 1 is zero at k / (k + 1).
    depths = np.arange(1.0, 9)
    rows = da.from_array(np.column_stack([-depths, np.ones(8)]), chunks=(3, 1))
    roots = icosolve.real_roots(rows, basis="bernstein", between=(0, 1))
    np.testing.assert_allclose(roots.compute()[:, 0], depths / (depths + 1), 1e-12)
    with pytest.raises(ValueError, match="basis"):
        icosolve.solve(rows, basis="hermite")


def test_nothing_is_computed_until_asked_and_bad_arguments_fail_at_once():
    def explode(block):
        raise ZeroDivisionError

    rows = da.ones((8, 6), chunks=(3, 6)).map_blocks(explode, meta=np.empty((0, 0)))
    roots = icosolve.solve(rows)
    assert isinstance(roots, da.Array) and roots.chunks == ((3, 3, 2), (5,)) and roots.dtype == np.complex128
    with pytest.raises(ZeroDivisionError):
        roots.compute()
    with pytest.raises(ValueError, match="tolerance"):
        icosolve.solve(rows, tolerance=1)
    with pytest.raises(ValueError, match="CPU only"):
        icosolve.solve(rows, method="aberth", device="gpu")
    with pytest.raises(ValueError, match="shape"):
        icosolve.solve(rows[:, 5:])


def test_split_rows_unknown_sizes_and_real_roots():
    rows, exact = planted(60)
    split = da.from_array(rows.reshape(6, 10, 6), chunks=(4, 3, 2))
    np.testing.assert_allclose(icosolve.solve(split).compute(), exact.reshape(6, 10, 5), rtol=1e-12)
    np.testing.assert_allclose(icosolve.solve(split[0, 0]).compute(), exact[0], rtol=1e-12)
    lazy = da.from_array(rows, chunks=(7, 4))
    real = icosolve.real_roots(lazy[lazy[:, 5] > 0])
    assert real.dtype == np.float64
    np.testing.assert_allclose(real.compute(), exact[rows[:, 5] > 0], rtol=1e-12)


def test_a_warning_names_the_block():
    rows, _ = planted(10)
    rows[7] = 0
    with pytest.warns(icosolve.InvalidRowWarning, match=r"1 of 5 rows of block \[1\]; the first is at index \[2\]"):
        icosolve.solve(da.from_array(rows, chunks=(5, 6))).compute()


@pytest.mark.skipif(os.name != "posix", reason="uses SIGKILL")
def test_a_cluster_finishes_right_after_a_worker_is_killed(tmp_path):
    rows, exact = planted(100_000)
    grave = tmp_path / "killed"

    def die_once_midway(block, block_id=None):
        if block_id[0] == 10 and not grave.exists():
            grave.write_text(str(os.getpid()))
            os.kill(os.getpid(), signal.SIGKILL)
        return block

    layout = {"n_workers": 2, "threads_per_worker": 1, "processes": True}
    with (
        LocalCluster(**layout, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster,
        Client(cluster) as client,
    ):
        workers = set(client.run(os.getpid).values())
        roots = icosolve.solve(da.from_array(rows, chunks=(5000, 6)))
        found = roots.map_blocks(die_once_midway, meta=roots._meta).compute()
    assert len(workers) == 2 and int(grave.read_text()) in workers
    np.testing.assert_allclose(found, exact, rtol=1e-12)


def test_any_degree_works_even_when_the_last_axis_is_split():
    roots = icosolve.solve(da.from_array(np.tile([1.0, -6, 11, -6], (10, 1)), chunks=(4, 3)))
    assert roots.chunks == ((4, 4, 2), (3,))
    np.testing.assert_allclose(roots.compute(), [[1, 2, 3]] * 10, rtol=1e-12)
