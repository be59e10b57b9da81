"""Problems from OpenFermion and PySCF. Their exact answers are those tools' own."""

import numpy as np
import openfermion
import pyscf
import pytest
import scipy.sparse.linalg
from pyscf import fci, scf
from pyscf.tools import fcidump

import ettore


def exact(hamiltonian, observable, occupied, time):
    modes = openfermion.count_qubits(hamiltonian)
    start = openfermion.jw_configuration_state(occupied, modes)
    generator = -1j * time * openfermion.get_sparse_operator(hamiltonian, modes)
    state = scipy.sparse.linalg.expm_multiply(generator, start)
    return np.vdot(state, openfermion.get_sparse_operator(observable, modes) @ state).real


@pytest.mark.parametrize("form", ["get_majorana_operator", "get_interaction_operator", None])
def test_a_hubbard_model_of_openfermion(form):
    free = openfermion.fermi_hubbard(3, 2, 1.0, 0.0)
    on_site = openfermion.fermi_hubbard(3, 2, 0.0, 1.0)
    convert = getattr(openfermion, form) if form else lambda operator: operator
    double = openfermion.FermionOperator("0^ 0 1^ 1")
    occupied = [0, 3, 4, 7, 8, 11]
    problem = {
        "model": {"kind": "operator", "free": convert(free), "interacting": convert(on_site)},
        "state": {"kind": "occupied", "occupied": occupied},
        "observables": {"double": convert(double)},
    }
    (row,) = ettore.run(problem, times=[0.8], error=2e-4).rows
    assert abs(row["value"] - exact(free + on_site, double, occupied, 0.8)) < 2 * row["error"]


@pytest.mark.filterwarnings("ignore::ettore.EngineWarning")
@pytest.mark.parametrize("method, time", [("summed", 0.15), ("propagation", 1.0)])
def test_a_molecule_of_pyscf(tmp_path, method, time):
    atoms = "H 0 0 0; H 0 0 0.9; H 0 0 1.8; H 0 0 2.7"
    mean_field = scf.RHF(pyscf.M(atom=atoms, basis="sto-3g", verbose=0)).run()
    path = tmp_path / "FCIDUMP"
    fcidump.from_scf(mean_field, str(path))
    integrals = fcidump.read(str(path), verbose=False)
    order, matrix = fci.direct_spin1.pspace(integrals["H1"], integrals["H2"], 4, (2, 2), np=36)
    state = np.zeros(36, dtype=complex)
    state[order] = scipy.linalg.expm(-1j * time * matrix)[:, list(order).index(0)]
    parts = (state.real.copy(), state.imag.copy())
    expected = sum(fci.direct_spin1.make_rdm1s(part, 4, (2, 2))[0][2, 2] for part in parts)
    problem = {"model": {"kind": "fcidump", "file": path}, "observables": {"lumo": "[4^ 4]"}}
    (row,) = ettore.run(problem, method=method, times=[time], error=1e-4).rows
    assert row["converged"] and expected > 8 * row["error"]
    assert abs(row["value"] - expected) < 2 * row["error"]
