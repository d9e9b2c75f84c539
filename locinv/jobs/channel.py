"""Messages between the server and a worker of its own, over a private pipe."""

import io
import pickle
from dataclasses import fields
from typing import IO, Any

from locinv.model import Instance


def encode(message: object) -> bytes:
    buffer = io.BytesIO()
    _Pickler(buffer, pickle.HIGHEST_PROTOCOL).dump(message)
    return buffer.getvalue()


def send(pipe: IO[bytes], message: object) -> None:
    pipe.write(encode(message))
    pipe.flush()


def receive(pipe: IO[bytes]) -> Any:
    """The next message, or None once the other end has gone."""
    try:
        return pickle.load(pipe)
    except (EOFError, OSError, pickle.UnpicklingError):
        return None


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        # An instance's cached routes are many times its own size, and quick to work out again.
        if isinstance(value, Instance):
            return Instance, tuple(getattr(value, field.name) for field in fields(value))
        return NotImplemented
