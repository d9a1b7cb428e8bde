name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, python: "3.11", run: bash .ci/run }
          - { os: ubuntu-latest, python: "3.13", run: make test-kernels }
          - { os: ubuntu-latest, python: "3.13", run: make sanitize }
          - { os: ubuntu-24.04-arm, python: "3.12", run: make test }
          - { os: macos-latest, python: "3.13", run: make test }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install --yes libgmp-dev
      - if: runner.os == 'macOS'
        run: brew install gmp
      - run: ${{ matrix.run }}
