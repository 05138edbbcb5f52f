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
