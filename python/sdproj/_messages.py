"""The bridge's messages: the length of a JSON text, the text, and then the bytes of the arrays it names."""

import json
import sys
from io import RawIOBase
from typing import Any

import numpy as np
from numpy.typing import NDArray

Message = dict[str, Any]

_LENGTH_BYTES = 4


def write_message(stream: RawIOBase, message: Message) -> None:
    arrays: list[NDArray[Any]] = []

    def placeholder(array: NDArray[Any]) -> Message:
        kind = "i4" if array.dtype.kind == "i" else "f8"
        arrays.append(np.ascontiguousarray(array, kind).ravel())
        return {"$array": kind, "length": array.size}

    text = json.dumps(message, default=placeholder, allow_nan=False).encode()
    head = len(text).to_bytes(_LENGTH_BYTES, sys.byteorder) + text
    for piece in (memoryview(head), *(array.view(np.uint8).data for array in arrays)):
        while piece:
            piece = piece[stream.write(piece) :]


def read_message(stream: RawIOBase) -> Message:
    """Raises EOFError if the stream ends first."""
    arrays: list[NDArray[Any]] = []

    def fill(array: NDArray[Any]) -> NDArray[Any]:
        rest = array.view(np.uint8).data
        while rest:
            count = stream.readinto(rest)
            if not count:
                raise EOFError
            rest = rest[count:]
        return array

    def allocate(item: Message) -> object:
        if "$array" not in item:
            return item
        arrays.append(np.empty(item["length"], item["$array"]))
        return arrays[-1]

    (length,) = fill(np.empty(1, np.uint32))
    message: Message = json.loads(fill(np.empty(length, np.uint8)).tobytes(), object_hook=allocate)
    for array in arrays:
        fill(array)
    return message
