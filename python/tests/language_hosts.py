"""Runs the module in GLSL, HLSL and Metal's language, each before much the same shader of a user."""

import base64
import re
import subprocess
import tempfile
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from shader_hosts import through_wgpu, wgpu_process

# It reads a row of words by `word`, and gives the result as words: the roots, the count, `proved` and `direct`.
USERS_CODE = {
    "real": """
        void solve(int row, OUTPUT) {
            ROW(float);
            for (int k = 0; k <= DEGREE; k++) terms[k] = word(row, k);
            IcosolveRealRoots found = icosolve_real_roots(terms, word(row, DEGREE + 1), word(row, DEGREE + 2));
            for (int i = 0; i < DEGREE; i++) words[i] = found.roots[i];
            words[DEGREE] = float(found.count);
            words[DEGREE + 1] = float(found.proved);
            words[DEGREE + 2] = 1.0;
        }""",
    "complex": """
        void solve(int row, OUTPUT) {
            ROW(PAIR);
            for (int k = 0; k <= DEGREE; k++) terms[k] = PAIR(word(row, 2 * k), word(row, 2 * k + 1));
            IcosolveRoots found = icosolve_roots(terms);
            for (int i = 0; i < 2 * DEGREE; i++) words[i] = found.roots[i / 2][i % 2];
            words[2 * DEGREE] = float(found.count);
            words[2 * DEGREE + 1] = float(found.proved);
            words[2 * DEGREE + 2] = float(found.direct);
        }""",
}
FULL_SCREEN = "void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }"
IN_WEBGL = """([vertex, fragment, given, width, height, pixels]) => {
    const gl = new OffscreenCanvas(1, 1).getContext("webgl2");
    const program = gl.createProgram();
    for (const [kind, code] of [[gl.VERTEX_SHADER, vertex], [gl.FRAGMENT_SHADER, fragment]]) {
        const shader = gl.createShader(kind);
        gl.shaderSource(shader, code);
        gl.compileShader(shader);
        if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw Error(gl.getShaderInfoLog(shader));
        gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    gl.useProgram(program);
    const texture = (stored, format, width, words) => {
        const made = gl.createTexture();
        gl.bindTexture(gl.TEXTURE_2D, made);
        gl.texImage2D(gl.TEXTURE_2D, 0, stored, width, height, 0, format, gl.UNSIGNED_INT, words);
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
        return made;
    };
    const target = texture(gl.RGBA32UI, gl.RGBA_INTEGER, pixels, null);
    gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, target, 0);
    texture(gl.R32UI, gl.RED_INTEGER, width, new Uint32Array(Uint8Array.fromBase64(given).buffer));
    gl.viewport(0, 0, pixels, height);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    const words = new Uint32Array(4 * pixels * height);
    gl.readPixels(0, 0, pixels, height, gl.RGBA_INTEGER, gl.UNSIGNED_INT, words);
    return new Uint8Array(words.buffer).toBase64();
}"""


def module(language, degree):
    command = ["icosolve", "shader", "--degree", str(degree), "--language", language]
    return subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout


def call(run, rows, ends=None):
    """As in shader_hosts.py. `run` takes the degree, the user's function, a table of words and the output's width."""
    degree = rows.shape[1] - 1
    if ends is None:
        given = rows.astype(np.complex64).view(np.float32)
    else:
        given = np.column_stack([rows, np.broadcast_to(ends, (len(rows), 2))]).astype(np.float32)
    parts = degree * (2 if ends is None else 1)
    width = (parts + 6) // 4 * 4
    code = USERS_CODE["complex" if ends is None else "real"].replace("DEGREE", str(degree))
    table = np.frombuffer(run(degree, code, np.ascontiguousarray(given), width), np.float32).reshape(len(rows), width)
    roots = table[:, :parts].astype(float, order="C")
    count, proved, direct = table[:, parts : parts + 3].T
    return roots.view(complex) if ends is None else roots, count.astype(int), proved == 1, direct == 1


def fragment_shader(version, degree, code, width):
    """Each row of pixels solves one polynomial, and each pixel shows four words of the result."""
    return f"""#version {version}
        {module("glsl", degree)}
        #define PAIR vec2
        #define ROW(kind) kind terms[{degree + 1}]
        #define OUTPUT inout float words[{width}]
        uniform highp usampler2D given;
        out uvec4 colour;
        float word(int row, int k) {{ return uintBitsToFloat(texelFetch(given, ivec2(k, row), 0).x); }}
        {code}
        void main() {{
            float words[{width}];
            for (int k = 0; k < {width}; k++) words[k] = 0.0;
            solve(int(gl_FragCoord.y), words);
            int k = 4 * int(gl_FragCoord.x);
            colour = floatBitsToUint(vec4(words[k], words[k + 1], words[k + 2], words[k + 3]));
        }}"""


def draw_with_opengl(version, degree, code, given, width):
    import moderngl

    context = moderngl.create_context(standalone=True, backend="egl")
    program = context.program(f"#version {version}\n{FULL_SCREEN}", fragment_shader(version, degree, code, width))
    source = context.texture(given.shape[::-1], 1, given, dtype="u4")
    source.use()
    target = context.framebuffer(context.texture((width // 4, len(given)), 4, dtype="u4"))
    target.use()
    context.vertex_array(program, []).render(vertices=3)
    return target.read(components=4, dtype="u4")


def through_opengl(version):
    return lambda *work: wgpu_process().submit(draw_with_opengl, version, *work).result()


def through_webgl(page):
    def run(degree, code, given, width):
        shaders = [f"#version 300 es\n{FULL_SCREEN}", fragment_shader("300 es", degree, code, width)]
        table = [base64.b64encode(given).decode(), given.shape[1], len(given), width // 4]
        return base64.b64decode(page.evaluate(IN_WEBGL, shaders + table))

    return run


def through_cpp(degree, code, given, width):
    """Metal's language is C++. Its compiler is only for macOS and Windows, so a header stands in for its library."""
    source = re.sub(r"#include <.*>", "", module("msl", degree))
    source = re.sub(
        r"\.([xyzw]{2,4})\b", lambda found: f".pick({', '.join(str('xyzw'.index(k)) for k in found[1])})", source
    )
    program = f"""#include "{Path(__file__).with_name("metal_stand_in.h")}"
        {source}
        #define PAIR float2
        #define ROW(kind) metal::array<kind, {degree + 1}> terms
        #define OUTPUT float *words
        float given[{given.shape[1]}];
        float word(int, int k) {{ return given[k]; }}
        {code}
        int main() {{
            float words[{width}] = {{}};
            while (fread(given, sizeof given, 1, stdin)) {{
                solve(0, words);
                fwrite(words, sizeof words, 1, stdout);
            }}
        }}"""
    with tempfile.TemporaryDirectory() as folder:
        compiled = Path(folder) / "solve"
        flags = ["-std=c++17", "-fsingle-precision-constant", "-x", "c++"]
        subprocess.run(["c++", *flags, "-", "-o", compiled], input=program, text=True, check=True)
        return subprocess.run([compiled], input=given.tobytes(), check=True, capture_output=True).stdout


def through_slang(degree, code, given, width):
    """Microsoft's compilers are not to be had on every machine. Slang's reads HLSL too, and writes WGSL for wgpu."""
    # Slang would carry the negation of an unsigned number over to WGSL, which has none.
    source = f"""{module("hlsl", degree).replace("asint(-asuint(", "asint(0u - asuint(")}
        #define PAIR float2
        #define ROW(kind) kind terms[{degree + 1}]
        #define OUTPUT inout float words[{width}]
        [[vk::binding(0)]] StructuredBuffer<float> given;
        [[vk::binding(1)]] RWStructuredBuffer<float> results;
        float word(int row, int k) {{ return given[row * {given.shape[1]} + k]; }}
        {code}
        [numthreads(1, 1, 1)] void main(uint3 id : SV_DispatchThreadID) {{
            float words[{width}] = (float[{width}])0;
            solve(id.x, words);
            for (int k = 0; k < {width}; k++) results[id.x * {width} + k] = words[k];
        }}"""
    compiler = Path(find_spec("slangtorch").origin).parent / "bin/slangc"
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "user.hlsl").write_text(source)
        flags = ["-entry", "main", "-stage", "compute", "-o", "user.wgsl"]
        subprocess.run([compiler, "user.hlsl", *flags], cwd=folder, check=True)
        return through_wgpu((Path(folder) / "user.wgsl").read_text(), given, width * len(given), len(given))
