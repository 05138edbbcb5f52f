"""The module's verdicts where a driver cuts loops short, as Mesa's software adapter does after 65,535 turns."""

import os

import numpy as np
import pytest
from shader_hosts import through_wgpu, wgpus_adapter

import icosolve

pytestmark = pytest.mark.skipif("ICOSOLVE_SKIP_GPU_TESTS" in os.environ, reason="GPU tests are turned off")
TURNS = 65535
PLACES = 1000
FUNCTIONS = ["icosolve_real_roots", "icosolve_roots"]
# The zeros and the lower degrees bring every loop of the module into play.
PLANTED = {
    3: [[1, 2, 3], [0, 0, 5], [-4, 7], [-1, 0, 9]],
    5: [[-3, -1, 2, 4, 8], [-2, 0, 0, 0, 6], [1, 5, 7], [1, 2, 3, 4, 5]],
}


def calls_in_a_loop(function, degree, rows, calls, spent_turns):
    """Each invocation spends its turns, and then calls `function` on `rows` in turn, which are constants.

    Returns the roots, count and verdict of each call. A call that never came has a count of -1.
    """
    is_real = function == "icosolve_real_roots"
    term = "f32({})" if is_real else "vec2f({}, 0)"
    table = ", ".join("array(" + ", ".join(map(term.format, row)) + ")" for row in rows)
    # Invocations that share a vector share their turns, so each has a workgroup of its own.
    code = f"""
        struct Call {{ roots: array<vec2f, {degree}>, count: f32, proved: f32 }}
        @group(0) @binding(0) var<storage, read> spent_turns: array<u32>;
        @group(0) @binding(1) var<storage, read_write> calls: array<array<Call, {calls}>>;
        @compute @workgroup_size(1) fn main(@builtin(workgroup_id) id: vec3u) {{
            var rows = array({table});
            var state = spent_turns[id.x];
            for (var turn = state; turn > 0u; turn--) {{
                state = state * state + turn;
            }}
            calls[id.x][0].count = f32(state);
            for (var k = 0u; k < {calls}u; k++) {{
                let found = {function}(rows[{"0" if len(rows) == 1 else f"k % {len(rows)}u"}]{", -10, 10" * is_real});
                let roots = array({", ".join(as_pair(f"found.roots[{k}]", is_real) for k in range(degree))});
                calls[id.x][k] = Call(roots, f32(found.count + 1u), f32(found.proved));
            }}
        }}"""
    shape = (len(spent_turns), calls, 2 * degree + 2)
    given = np.array(spent_turns, np.uint32)
    output = through_wgpu(icosolve.shader(degree) + code, given, int(np.prod(shape)), len(given))
    results = np.frombuffer(output, np.float32).reshape(shape)
    return results[..., :-2].astype(float).view(complex), results[..., -2] - 1, results[..., -1] == 1


def as_pair(root, is_real):
    return f"vec2f({root}, 0)" if is_real else root


def check(function, degree, planted, calls, spent_turns):
    """Returns which calls came and which were proved, after checking each of those against the planted roots."""
    rows = [np.pad(np.poly(roots), (degree - len(roots), 0)) for roots in planted]
    found, counts, proved = calls_in_a_loop(function, degree, rows, calls, spent_turns)
    is_right = np.zeros_like(proved)
    for k in range(calls):
        roots = planted[k % len(planted)]
        are_close = np.isclose(found[:, k, : len(roots)], roots, rtol=1e-6, atol=0).all(axis=1)
        is_right[:, k] = are_close & (counts[:, k] == len(roots))
    false_proofs = int((proved & ~is_right).sum())
    assert false_proofs == 0
    return counts >= 0, proved


def cuts_loops():
    return "llvmpipe" in wgpus_adapter()


@pytest.mark.parametrize("degree", PLANTED)
@pytest.mark.parametrize("function", FUNCTIONS)
def test_no_proof_is_false_wherever_the_loops_are_cut(function, degree):
    # A call takes over 10 turns, so 100 of them outlast every place.
    came, proved = check(function, degree, PLANTED[degree], 100, TURNS - np.arange(PLACES))
    if cuts_loops():
        assert not came[:, -1].any() and not proved[0].any() and proved[-1, :4].all()
        # Only the call that was cut loses its proof.
        assert (came & ~proved).sum(axis=1).max() == 1
    else:
        assert proved.all()


@pytest.mark.parametrize(
    ("function", "roots"), [("icosolve_real_roots", [1, 2, 3]), ("icosolve_roots", [1, 2, 9])], ids=FUNCTIONS
)
def test_no_proof_is_false_in_a_long_loop_over_a_constant_row(function, roots):
    came, proved = check(function, 3, [roots], 7000, range(0, 100, 7))
    assert proved[:, :500].all() and came.all() != cuts_loops()


def test_a_double_root_gets_no_proof_from_a_sweep_that_was_cut():
    roots, _, proved = calls_in_a_loop("icosolve_roots", 3, [[1, -12, 21, -10]], 20, TURNS - np.arange(PLACES))
    assert not proved.any() and np.allclose(roots[-1, 0], [1, 1, 10], atol=1e-2)
