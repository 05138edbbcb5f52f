name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  # Every linter and test, with the shaders on software adapters.
  linux:
    runs-on: ubuntu-latest
    container: rust:1-bookworm
    steps:
      - uses: actions/checkout@v5
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: scripts/check --torch

  # These machines have no adapter to rely on, so the shaders' tests are left to the job above.
  others:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    env:
      ICOSOLVE_SKIP_GPU_TESTS: "1"
      PYTHONUTF8: "1"
    defaults:
      run:
        shell: bash
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: cargo test --release --locked
      - run: |
          python -m venv target/venv
          # shellcheck source=/dev/null
          source target/venv/*/activate
          pip install -r scripts/requirements.txt torch .
          pytest python/tests --ignore python/tests/test_shader_languages.py
          pytest python/tests/test_torch.py

  platforms:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: scripts/check-platforms
