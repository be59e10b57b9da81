import json
import os
import signal
import subprocess
import sys
import time

import pytest

import ettore
from ettore import _process

LONG_RUN = """
import json, sys, ettore
problem = json.loads(sys.argv[1])
ettore.run(problem)
print(ettore._process._engine.process.pid, flush=True)
result = ettore.run(problem, times=[1.5], error=2e-6, progress=True)
print(json.dumps([result.interrupted, result.rows[0], ettore.run(problem).converged]))
"""


def ends(pid):
    for _ in range(200):
        state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True).stdout
        if state.strip()[:1] in (b"", b"Z"):
            return True
        time.sleep(0.05)
    return False


@pytest.fixture
def busy(root, chain):
    """A Python of its own in the middle of a long run, and the process of its engine."""
    python = subprocess.Popen(
        [sys.executable, "-c", LONG_RUN, json.dumps(chain)],
        cwd=root / "python",
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    engine = int(python.stdout.readline())
    assert python.stderr.read(2) == b"\r["
    yield python, engine
    python.kill()
    python.communicate()


def test_ctrl_c_returns_what_is_known(busy):
    python, engine = busy
    os.killpg(python.pid, signal.SIGINT)
    interrupted, row, goes_on = json.loads(python.communicate(timeout=30)[0])
    assert interrupted and goes_on
    assert "stopped" in row["reason"] and 0 < row["value"] < 1
    assert ends(engine)


def test_the_engine_ends_when_python_is_killed(busy):
    python, engine = busy
    python.kill()
    assert ends(engine)


def test_one_engine_serves_until_it_dies(chain):
    rows = ettore.run(chain).rows
    process = _process._engine.process
    ettore.run(chain)
    assert _process._engine.process is process
    process.kill()
    process.wait()
    assert ettore.run(chain).rows == rows


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_child_has_its_own_engine(chain):
    rows = ettore.run(chain).rows
    parents = _process._engine.process.pid
    child = os.fork()
    if child == 0:
        try:
            os._exit(ettore.run(chain).rows != rows or _process._engine.process.pid == parents)
        finally:
            os._exit(1)
    assert os.waitpid(child, 0)[1] == 0
    assert ettore.run(chain).rows == rows


def test_an_engine_that_cannot_start_says_why(chain, monkeypatch):
    ettore.shutdown()
    monkeypatch.setenv("ETTORE_JAVA_OPTS", "-XX:+NoSuchOption")
    with pytest.raises(ettore.EngineError, match="NoSuchOption"):
        ettore.run(chain)
