"""Real-time dynamics of weakly interacting fermions, with error bars. Start at `run`."""

from ._errors import EngineError, EngineWarning, InputError, NotConvergedWarning
from ._process import shutdown
from ._result import Arrays, Figure, Result
from ._run import run

__all__ = [
    "Arrays",
    "EngineError",
    "EngineWarning",
    "Figure",
    "InputError",
    "NotConvergedWarning",
    "Result",
    "run",
    "shutdown",
]
