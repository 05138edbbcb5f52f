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
