name: Bundles

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  bundle:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A Linux bundle runs where the C library is no older than the one that it was built with.
          - system: ubuntu-22.04
            program: dist/linux/Planner/planner
          - system: windows-2025
            program: dist/windows/Planner/planner.exe
          - system: macos-15
            program: dist/macos/Planner.app/Contents/MacOS/planner
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    env:
      PYTHONUTF8: "1"
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Install a screen and a font
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y fonts-dejavu-core xvfb
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      - name: Build the application and its download
        run: python run.py bundle
      - name: Go through the main job with it
        env:
          PROGRAM: ${{ matrix.program }}
        run: |
          job=(-m devtools.main_job build/main-job "$PROGRAM")
          case $RUNNER_OS in
            Linux) xvfb-run --server-args="-screen 0 1366x768x24" .venv/bin/python "${job[@]}" ;;
            Windows) .venv/Scripts/python "${job[@]}" ;;
            macOS) .venv/bin/python "${job[@]}" --no-window ;; # Looking at its screen needs a permission.
          esac
      - uses: actions/upload-artifact@v5
        with:
          name: Planner-${{ runner.os }}
          path: dist/Planner-*
          if-no-files-found: error
          compression-level: 0
