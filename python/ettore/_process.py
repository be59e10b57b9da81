"""The one JVM that serves all calls. The engine's ServeCommand describes its messages."""

from __future__ import annotations

import atexit
import os
import queue
import struct
import subprocess
import threading
from pathlib import Path
from typing import IO, Callable, Dict, NamedTuple, cast

from ._errors import EngineError, InputError

Message = Dict[str, bytes]

_LENGTH = struct.Struct(">i")
_BAD_INPUT = b"2"


class Answer(NamedTuple):
    content: bytes
    interrupted: bool


def launcher() -> list[str]:
    """The engine in the package, or else that of the checkout which this file lies in."""
    here = Path(__file__).resolve().parent
    packed = here / "engine/bin/ettore"
    return ["bash", str(packed if packed.exists() else here.parent.parent / "ettore")]


class _Engine:
    def __init__(self) -> None:
        # A session of its own keeps Ctrl-C from it. It ends when its input closes.
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(
            [*launcher(), "serve"], 0, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
        )
        streams = (self.process.stdin, self.process.stdout, self.process.stderr)
        self.input, self.output, self.errors = (cast(IO[bytes], stream) for stream in streams)
        self.answers: queue.SimpleQueue[Message | None] = queue.SimpleQueue()
        # On a thread of its own, no Ctrl-C can fall in the middle of a message.
        threading.Thread(target=self._listen, name="ettore-answers", daemon=True).start()

    def _read(self, length: int) -> bytes:
        received = bytearray()
        while len(received) < length:
            piece = self.output.read(length - len(received))
            if not piece:
                raise EOFError
            received += piece
        return bytes(received)

    def _number(self) -> int:
        return int(_LENGTH.unpack(self._read(_LENGTH.size))[0])

    def _listen(self) -> None:
        try:
            while True:
                fields = [self._read(self._number()) for _ in range(2 * self._number())]
                self.answers.put(dict(zip(map(bytes.decode, fields[::2]), fields[1::2])))
        except (EOFError, OSError, ValueError):
            self.answers.put(None)

    def send(self, message: Message) -> None:
        fields = [field for name, part in message.items() for field in (name.encode(), part)]
        framed = (piece for field in fields for piece in (_LENGTH.pack(len(field)), field))
        left = memoryview(b"".join([_LENGTH.pack(len(message)), *framed]))
        try:
            while left:
                left = left[self.input.write(left) :]
        except BrokenPipeError:
            pass  # The answer then says why the engine ended.

    def ask(self, request: Message, progress: Callable[[str], object]) -> tuple[Message, bool]:
        """The first Ctrl-C asks the engine to stop, and waits for what it knows."""
        self.send(request)
        interrupted = False
        while True:
            try:
                answer = self.answers.get()
                if answer is None:
                    said = self.errors.read().decode(errors="replace").strip()
                    raise EngineError(said or f"the engine ended with status {self.process.wait()}")
                if "progress" not in answer:
                    return answer, interrupted
                progress(answer["progress"].decode())
            except KeyboardInterrupt:
                if interrupted:
                    raise
                interrupted = True
                self.send({"action": b"cancel"})

    def release(self) -> None:
        for stream in (self.input, self.output, self.errors):
            stream.close()


_engine: _Engine | None = None
_turn = threading.Lock()


def shutdown() -> None:
    """Ends the engine and frees its memory. The next call starts a new one."""
    global _engine
    ended, _engine = _engine, None
    if ended:
        ended.process.kill()
        ended.process.wait()
        ended.release()


def ask(request: Message, progress: Callable[[str], object] = len) -> Answer:
    global _engine
    with _turn:
        if _engine and _engine.process.poll() is not None:
            shutdown()
        _engine = _engine or _Engine()
        try:
            answer, interrupted = _engine.ask(request, progress)
        except BaseException:
            # It may still answer, and the next call would take that for its own.
            shutdown()
            raise
    if "result" in answer:
        return Answer(answer["result"], interrupted)
    if interrupted:
        raise KeyboardInterrupt
    sentence = answer["failure"].decode().replace(os.path.join(os.getcwd(), "<"), "<")
    raise (InputError if answer["status"] == _BAD_INPUT else EngineError)(sentence)


def _leave_to_parent() -> None:
    """A forked child gets an engine of its own, and must not keep its parent's alive."""
    global _engine, _turn
    if _engine:
        _engine.release()
    _engine, _turn = None, threading.Lock()


atexit.register(shutdown)
os.register_at_fork(after_in_child=_leave_to_parent)
