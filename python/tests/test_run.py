import json
import re
import subprocess

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse

import ettore


def test_a_file_gives_the_digits_of_the_command_line(root):
    path = root / "examples/hubbard-quench.toml"
    flags = ["--json", "--error", "1e-3", "--times", "0.5,1"]
    printed = subprocess.run([root / "ettore", "run", path, *flags], capture_output=True).stdout
    result = ettore.run(path, error=1e-3, times=np.array([0.5, 1]))
    assert result.rows == json.loads(printed)["results"]
    assert result.converged and not result.interrupted
    assert list(result.table["value"]) == list(result["density"])


@pytest.mark.parametrize("form", [np.asarray, np.asfortranarray, scipy.sparse.lil_matrix])
def test_matrices_stand_for_files(form):
    random = np.random.default_rng(1)
    h = random.normal(size=(4, 4)) + 1j * random.normal(size=(4, 4))
    h += h.conj().T
    start = np.diag([1.0, 0, 0.3, 0])
    problem = {
        "model": {"kind": "operator", "hopping_matrix": form(h)},
        "state": {"kind": "correlation", "file": start},
        "observables": {"c": "[0^ 2]"},
    }
    u = scipy.linalg.expm(-0.7j * h)
    found = ettore.run(problem, times=[0.7], error=1e-5)["c"]
    assert found[0] == pytest.approx((u @ start @ u.conj().T)[2, 0], abs=1e-6)


def test_maps_have_the_shape_of_the_lattice(chain):
    chain["model"].update(size=(3, 2), potential=np.arange(6) / 7)
    chain["observables"] = {"m": {"kind": "magnetisation", "site": "all"}}
    result = ettore.run(chain, times=[0.2, 0], couplings=[0.5, 1], method="exact")
    arrays = result.arrays("m")
    assert arrays.axes == {"interaction": [0.5, 1], "time": [0, 0.2], "x": [0, 1, 2], "y": [0, 1]}
    assert arrays.value[1, 0].round(9).tolist() == [[1, -1], [-1, 1], [1, -1]]
    assert arrays.converged.all() and arrays.error.max() < 1e-6
    assert result["m[2,1]"].tolist() == arrays.value[:, :, 2, 1].tolist()
    with pytest.raises(KeyError, match="there are"):
        result["n"]


def test_a_spectrum_goes_by_momentum_and_frequency(chain):
    chain["model"].update(interaction=0, periodic=True)
    chain["observables"] = {"A": {"kind": "spectrum", "k": "all", "frequencies": [-2, 0, 2]}}
    spectrum = ettore.run(chain, times=[0])["A"]
    assert spectrum[0].argmax(axis=1).tolist() == [0, 1, 2, 1]


def test_bad_input_raises_the_engines_sentence(chain, tmp_path):
    with pytest.raises(ettore.InputError, match=r"^<problem>.*run\.tol.*you mean 'error'"):
        ettore.run(chain, tol=1)
    with pytest.raises(ettore.InputError, match="absent.toml: there is no such file"):
        ettore.run(tmp_path / "absent.toml")
    with pytest.raises(ettore.InputError, match="run.seed: a problem cannot hold a set"):
        ettore.run(chain, seed={1})
    skewed = {**chain, "model": {"kind": "operator", "hopping_matrix": np.triu(np.ones((2, 2)))}}
    with pytest.raises(ettore.InputError, match="Hermitian"):
        ettore.run(skewed)
    assert ettore.run(chain).converged


def test_other_files_are_found_in_the_working_folder(chain, tmp_path, monkeypatch):
    expected = ettore.run(chain).rows
    monkeypatch.chdir(tmp_path)
    (tmp_path / "n.txt").write_text("[0^ 0]")
    chain["observables"] = {"n": {"file": "n.txt"}}
    assert ettore.run(chain).rows == expected


def test_what_did_not_converge_warns(chain):
    with pytest.warns(ettore.NotConvergedWarning, match="1 of 1 did not converge"):
        result = ettore.run(chain, error=1e-5, order=2, samples=512)
    assert not result.converged and not result.arrays("n").converged.any()
    with pytest.warns(ettore.EngineWarning, match="approximation"):
        assert ettore.run(chain, method="kinetic").table["approximate"].all()


@pytest.mark.filterwarnings("ignore::ettore.EngineWarning")
def test_the_warning_gives_each_cause_and_what_is_unknown_is_nan(chain):
    chain["model"].update(kind="t-v", size=[6])
    chain["observables"]["n"] = {"kind": "density", "site": 0}
    with pytest.warns(ettore.NotConvergedWarning) as caught:
        ettore.run(chain, method="kinetic", times=[2, 26], error=1e-4)
    causes = str(caught.pop(ettore.NotConvergedWarning).message).splitlines()
    assert len(causes) == 2 and "occupation" in causes[0] and "differ" in causes[1]

    chain["model"]["interaction"] = 8
    with pytest.warns(ettore.NotConvergedWarning, match="exact"):
        result = ettore.run(chain, times=[0.02, 5])
    assert result.rows[1]["known"] is False and result.rows[1]["value"] == 0.5
    arrays = result.arrays("n")
    for values in (arrays.value, arrays.error, result.table["value"]):
        assert np.isnan(values).tolist() == [False, True]


def test_a_result_is_drawn_and_saved(chain, tmp_path):
    result = ettore.run(chain, times=[0.1, 0.2])
    assert result.plot()._repr_png_()[0].startswith(b"\x89PNG")
    for name in ("r.json", "r.svg"):
        result.save(tmp_path / name)
    assert ettore.Result((tmp_path / "r.json").read_text()).rows == result.rows
    assert "<svg" in (tmp_path / "r.svg").read_text()


def test_the_tutorial_runs(root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (root / "docs/tutorial.md").read_text(), re.DOTALL)
    exec("\n".join(blocks), {})
    assert (tmp_path / "quench.png").stat().st_size > 10_000
