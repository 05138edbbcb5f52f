# Set-up shared by the scripts in this folder.

# The scripts look for what they build in this folder.
export CARGO_TARGET_DIR="$PWD/target"

as_root() {
  if [[ $(id -u) == 0 ]]; then "$@"; else sudo "$@"; fi
}

install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "Please install your system's equivalent of these Debian packages: $*" >&2
    return 1
  fi
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

# Activates a virtual environment under target/ that has the named packages.
use_python_environment() {
  python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
  [[ -x target/venv/bin/pip ]] || python3 -m venv target/venv
  source target/venv/bin/activate
  pip install --quiet --disable-pip-version-check "$@"
}

# Builds this checkout's Python package into the active environment.
install_python_package() {
  pip install --quiet --disable-pip-version-check --force-reinstall --no-deps .
}

# Unpacks Debian's Rust into the folder $1, with the packages that follow, and writes the script $1/rustc. It conflicts
# with rustup's, so it is not installed. RUNTIME in a package's name stands for that of the shared standard library.
unpack_debians_rust() {
  local folder=$1 runtime llvm
  shift
  as_root apt-get update -qq
  runtime=$(grep -o -m1 'libstd-rust-web-[0-9.]\+' <<<"$(apt-cache depends libstd-rust-web-dev)")
  llvm=$(grep -o -m1 'libllvm[0-9]\+' <<<"$(apt-cache depends "$runtime")")
  install_packages "$llvm"
  mkdir -p "$folder"
  (
    cd "$folder"
    apt-get download -qq rustc-web libstd-rust-web-dev "$runtime" "${@/RUNTIME/$runtime}"
    for package in *.deb; do dpkg -x "$package" . && rm "$package"; done
  )
  cat >"$folder/rustc" <<SCRIPT
#!/bin/sh
LD_LIBRARY_PATH="$folder/usr/lib/x86_64-linux-gnu" exec "$folder/usr/bin/rustc" --sysroot "$folder/usr" "\$@"
SCRIPT
  chmod +x "$folder/rustc"
}

# Installs conda-forge's packages into target/toolchains/$1, unless it has them already.
install_conda_packages() {
  local folder=$PWD/target/toolchains/$1
  shift
  [[ $(cat "$folder/.packages" 2>/dev/null) != "$*" ]] || return 0
  if ! command -v micromamba >/dev/null; then
    echo "Please install micromamba, which will fetch these from conda-forge: $*" >&2
    return 1
  fi
  rm -rf "$folder"
  micromamba create --quiet --yes --prefix "$folder" --override-channels --channel conda-forge "$@"
  echo "$*" >"$folder/.packages"
}

# Puts a Rust on the path that has the standard library for Linux on Arm, macOS and Windows with MSVC, and its source.
use_rust_for_other_platforms() {
  install_conda_packages cross rust=1.94.0 rust-src=1.94.0 \
    rust-std-{aarch64-unknown-linux-gnu,aarch64-apple-darwin,x86_64-apple-darwin,x86_64-pc-windows-msvc}
  export PATH=$PWD/target/toolchains/cross/bin:$PATH
}

project_version() {
  sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml
}

lint_scripts_and_workflows() {
  if ! command -v actionlint >/dev/null || ! command -v shellcheck >/dev/null; then
    install_conda_packages linters actionlint=1.7.12 shellcheck=0.11.0
    local PATH=$PWD/target/toolchains/linters/bin:$PATH
  fi
  shellcheck --external-sources scripts/check* scripts/dist c/install benches/compare benches/build_peers
  actionlint .github/workflows/*.yml
}

# Sets Wine up in the folder $1.
use_wine() {
  { command -v wine && command -v x86_64-w64-mingw32-gcc; } >/dev/null ||
    install_packages gcc-mingw-w64-x86-64-win32 wine wine64
  export WINEPREFIX=$1/wine WINEPATH=$1 WINEDEBUG=-all
  mkdir -p "$1"
  # Rust takes its random numbers from this library, which Wine 8 lacks.
  x86_64-w64-mingw32-gcc -shared -o "$1/bcryptprimitives.dll" -x c - -ladvapi32 <<'C'
#include <stddef.h>
unsigned char SystemFunction036(void *buffer, unsigned long length);
__declspec(dllexport) int ProcessPrng(void *buffer, size_t length) { return SystemFunction036(buffer, length); }
C
}
