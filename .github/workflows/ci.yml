# Calls the project's own scripts. Every push is tested, and a tag such as v0.2.0 is also released.
name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        script: [run, release]
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      image: buildpack-deps:bookworm-scm
      # The fault tests make network namespaces, and the tests' orphaned processes need reaping.
      options: --privileged --init
    steps:
      - run: apt-get update && apt-get install --yes libicu72
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0 # Tests build earlier releases.
      - run: git config --global --add safe.directory '*'
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - if: matrix.script == 'release'
        uses: mamba-org/setup-micromamba@v3 # It fetches the oldest glibc that ecosweep runs on.
      - run: bash .ci/${{ matrix.script }} --without-shared
      - if: matrix.script == 'release'
        uses: actions/upload-artifact@v6
        with:
          name: release
          path: artifacts/release
          if-no-files-found: error

  try-archive:
    needs: check
    strategy:
      matrix:
        include:
          - { os: ubuntu-24.04-arm, platform: linux-arm64, unpack: tar -xzf ecosweep-linux-arm64.tar.gz }
          - { os: macos-latest, platform: osx-arm64, unpack: tar -xzf ecosweep-osx-arm64.tar.gz }
          - { os: windows-latest, platform: win-x64, unpack: unzip -q ecosweep-win-x64.zip }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v7
        with:
          name: release
      - run: ${{ matrix.unpack }}
      - run: scripts/checks/tool.sh "$PWD/ecosweep-${{ matrix.platform }}/ecosweep"

  release:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: try-archive
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: release
      - run: gh release create "$GITHUB_REF_NAME" ecosweep-* SHA256SUMS --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
