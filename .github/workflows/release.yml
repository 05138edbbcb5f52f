name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  tests:
    uses: ./.github/workflows/tests.yml

  build:
    runs-on: ubuntu-latest
    container: rust:1-bookworm
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - name: The tag must name the version
        run: source scripts/install.sh && [[ $GITHUB_REF_NAME == "v$(project_version)" ]]
      - run: scripts/dist
      - run: scripts/check-dist
      - uses: actions/upload-artifact@v4
        with:
          name: dist
          path: dist

  # The wheels were linked on Linux, so each must run on its own system before it is published.
  try:
    needs: build
    strategy:
      matrix:
        os: [macos-latest, macos-15-intel, windows-latest, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.10"
      - uses: actions/download-artifact@v5
        with:
          name: dist
          path: dist
      - run: |
          pip install numpy
          pip install --no-index --find-links dist --only-binary :all: icosolve
          icosolve devices
          python tests/installed.py "${GITHUB_REF_NAME#v}" "$RUNNER_TEMP"

  publish:
    needs: [tests, try]
    runs-on: ubuntu-latest
    environment: pypi
    permissions:
      contents: write
      id-token: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v5
        with:
          name: dist
          path: dist
      - env:
          GH_TOKEN: ${{ github.token }}
        run: |
          awk '/^## / { sections++; next } sections == 1' CHANGELOG.md >notes.md
          gh release create "$GITHUB_REF_NAME" --notes-file notes.md dist/*
          rm dist/icosolve-c-*
      - uses: pypa/gh-action-pypi-publish@release/v1
