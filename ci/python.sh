# shellcheck shell=bash
# Sourced after common.sh. Sets python to an interpreter that has the tools of python/environment.yml, and installs them if it must.
has_tools() {
  # Black's style changes with its year.
  "$1" -c 'import importlib.util as u, black
assert black.__version__.startswith("26.") and all(map(u.find_spec, "flake8 mypy openfermion pandas pip pyscf pytest scipy".split()))' 2>/dev/null
}
own_python=$PWD/build/python-tools/bin/python
for python in ${PYTHON:+"$PYTHON"} "$own_python" python3 /usr/bin/python3; do
  has_tools "$python" && return
done
if conda=$(command -v micromamba || command -v mamba || command -v conda); then
  rm -rf build/python-tools
  # Compiling every installed module ahead takes longer than the tests.
  MAMBA_COMPILE_PYC=false "$conda" env create -q -y -p "$PWD/build/python-tools" -f python/environment.yml >/dev/null
  python=$own_python
else
  python=$own_python
  python3 -m venv --clear build/python-tools && "$python" -m pip install -q black==26.5.1 flake8 mypy openfermion pandas pyscf pytest scipy
fi
has_tools "$python" || fail "this needs a Python with the tools in python/environment.yml; name one in PYTHON"
