# The tools of ci/test-python, for a machine that lacks them.
channels:
  - conda-forge
dependencies: [python=3.12, black=26.5, flake8, mypy, openfermion, pandas, pip, pyscf, pytest, scipy]
