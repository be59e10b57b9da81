"""What the client raises and warns of. Each holds the engine's own sentence."""


class InputError(ValueError):
    """The problem or a setting was refused."""


class EngineError(RuntimeError):
    """The engine could not start, or failed for a cause other than its input."""


class EngineWarning(UserWarning):
    """A note or a warning that came with a result."""


class NotConvergedWarning(EngineWarning):
    """Some value missed its target, and should not be relied on."""
