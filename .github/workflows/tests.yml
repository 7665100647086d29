name: tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  tox:
    name: ${{ matrix.os }}, Python ${{ matrix.python }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, python: "3.11", environments: ALL }
          - { os: ubuntu-latest, python: "3.13", environments: "core,qiskit" }
          - { os: ubuntu-latest, python: "3.15", environments: newest }
          - { os: macos-latest, python: "3.12", environments: "core,qiskit,verilog" }
          - { os: windows-latest, python: "3.12", environments: "core,qiskit,verilog" }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
          allow-prereleases: true
      - name: Install Graphviz, ABC and Icarus Verilog
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y graphviz berkeley-abc iverilog
      - run: python -m pip install tox
      - run: python -m tox run -e ${{ matrix.environments }}
