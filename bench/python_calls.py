"""What a warm call from Python adds to the engine's own time, and its memory over 1,000 calls.

Run it where the package is installed, or with PYTHONPATH=python.
"""

import statistics
import subprocess
import time

import ettore
from ettore import _process

PROBLEM = {
    "model": {"kind": "hubbard", "size": [4], "interaction": 1.0},
    "state": {"kind": "neel"},
    "observables": {"n": {"kind": "density", "site": 0, "spin": "up"}},
    "run": {"times": [0.5]},
}


def resident_mebibytes() -> int:
    assert _process._engine
    command = ["ps", "-o", "rss=", "-p", str(_process._engine.process.pid)]
    return int(subprocess.check_output(command)) // 1024


for hundreds in range(1, 21):
    seconds = []
    for seed in range(100):
        start = time.perf_counter()
        ettore.run(PROBLEM, seed=seed)
        seconds.append(time.perf_counter() - start)
    whole = 1000 * statistics.median(seconds)
    print(f"{100 * hundreds} calls: {whole:.1f} ms with the engine's, {resident_mebibytes()} MiB")
