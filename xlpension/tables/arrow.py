"""Between Python, numpy and Arrow by way of buffers.

`pa.array`, `pa.scalar` and a Python value passed to a compute function all import pandas, which takes
longer than reading a million rows. Use these instead.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from xlpension.model.arrays import Bools

# An Arrow array, chunked or not. pyarrow has no type annotations.
Array: TypeAlias = Any


def from_texts(texts: Sequence[str]) -> Array:
    joined = "".join(texts)
    lengths = map(len, texts) if joined.isascii() else (len(text.encode()) for text in texts)
    offsets = np.zeros(len(texts) + 1, np.int32)
    np.cumsum(np.fromiter(lengths, np.int32, len(texts)), out=offsets[1:])
    return pa.StringArray.from_buffers(len(texts), pa.py_buffer(offsets), pa.py_buffer(joined.encode()))


def text_scalar(text: str) -> Any:
    return from_texts([text])[0]


def blanks(length: int) -> Array:
    return pa.StringArray.from_buffers(length, pa.py_buffer(np.zeros(length + 1, np.int32)), pa.py_buffer(b""))


def from_numpy(values: NDArray[Any], valid: Bools | None = None) -> Array:
    """Numbers, booleans or dates, null where not `valid`."""
    if values.dtype.kind == "M":
        days = values.astype("datetime64[D]").astype(np.int32)
        return from_numpy(days, ~np.isnat(values)).view(pa.date32())
    data = _bits(values) if values.dtype == np.bool_ else pa.py_buffer(np.ascontiguousarray(values))
    validity = None if valid is None or valid.all() else _bits(valid)
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [validity, data])


def to_numpy(array: Array, dtype: Any, null: Any = 0) -> NDArray[Any]:
    """A writable copy of an array of numbers or booleans, with `null` for each null."""
    values = np.empty(len(array), dtype)
    start = 0
    for chunk in chunks(array):
        part = values[start : start + len(chunk)]
        validity, data = chunk.buffers()
        if pa.types.is_boolean(chunk.type):
            part[:] = _unpack(data, chunk)
        else:
            kind = "f" if pa.types.is_floating(chunk.type) else "i"
            size = chunk.type.bit_width // 8
            part[:] = np.frombuffer(data, f"{kind}{size}", len(chunk), chunk.offset * size)
        if chunk.null_count:
            part[~_unpack(validity, chunk)] = null
        start += len(chunk)
    return values


def chunks(array: Array) -> list[Array]:
    """The parts of an array that are not empty."""
    return [chunk for chunk in getattr(array, "chunks", [array]) if len(chunk)]


def map_texts(function: Callable[[Array], Array], array: Array) -> Array:
    return pa.chunked_array([function(chunk) for chunk in chunks(array)], pa.string())


def select(texts: Array, keep: Bools) -> Array:
    """The texts where `keep` holds. Chunks that are kept whole are not copied."""
    parts, start = [], 0
    for chunk in chunks(texts):
        mask = keep[start : start + len(chunk)]
        parts.append(chunk if mask.all() else chunk.filter(from_numpy(mask)))
        start += len(chunk)
    return pa.chunked_array(parts, pa.string())


def characters(chunk: Array) -> bytes:
    """All texts of a chunk run together: a quick way to see that a slow pattern cannot match."""
    bounds, data = _bounds(chunk), chunk.buffers()[2]
    return bytes(memoryview(data)[bounds[0] : bounds[-1]]) if bounds[-1] > bounds[0] else b""


def is_empty(array: Array) -> Bools:
    offsets = map(_bounds, chunks(array))
    return np.concatenate([np.zeros(0, np.bool_), *(each[1:] == each[:-1] for each in offsets)])


def matches(array: Array, pattern: str, needs: bytes = b"", words: Sequence[bytes] = ()) -> Bools:
    """Which texts match. Chunks with none of the bytes in `needs`, or none of the lower-case `words`, are skipped."""
    parts = [np.zeros(0, np.bool_)]
    for chunk in chunks(array):
        content = characters(chunk) if needs or words else b""
        if (needs and not any(map(content.__contains__, needs))) or (
            words and not any(map(content.lower().__contains__, words))
        ):
            parts.append(np.zeros(len(chunk), np.bool_))
        else:
            parts.append(to_numpy(pc.match_substring_regex(chunk, pattern), np.bool_))
    return np.concatenate(parts)


def opens_with(array: Array, openings: Sequence[bytes], pattern: str, needs: bytes) -> Bools:
    """As `matches`, for a pattern that takes texts only if they start with one of these pairs of bytes, in any case."""
    wanted = np.zeros(2**16, np.bool_)
    wanted[np.frombuffer(b"".join(openings), "<u2") | 0x2020] = True
    parts = [np.zeros(0, np.bool_)]
    for chunk in chunks(array):
        content, found = characters(chunk), np.zeros(len(chunk), np.bool_)
        if any(map(content.__contains__, needs)):
            pair_at: NDArray[np.uint16] = np.ndarray(len(content) + 1, "<u2", content + bytes(2), strides=(1,))
            found = wanted[pair_at[_bounds(chunk)[:-1] - _bounds(chunk)[0]] | 0x2020]
            if found.any():
                found[found] = matches(chunk.filter(from_numpy(found)), pattern)
        parts.append(found)
    return np.concatenate(parts)


def distinct(array: Array) -> tuple[Array, NDArray[np.int32]]:
    """The different values in order of appearance, and the index of each element among them."""
    parts = chunks(pc.dictionary_encode(array))
    if not parts:
        return blanks(0), np.zeros(0, np.int32)
    return parts[-1].dictionary, np.concatenate([to_numpy(part.indices, np.int32) for part in parts])


def distinct_in_runs(texts: Array) -> tuple[Array, NDArray[np.int64]]:
    """As `distinct`, but much faster where equal texts stand together, as the ids in an export do."""
    opens = np.append(True, to_numpy(pc.not_equal(texts[1:], texts[:-1]), np.bool_))[: len(texts)]
    firsts, run = (texts, np.arange(len(texts))) if opens.all() else (select(texts, opens), np.cumsum(opens) - 1)
    if surely_distinct(firsts):
        return firsts, run
    different, index_of = distinct(firsts)
    return different, index_of.astype(np.int64)[run]


def surely_distinct(texts: Array) -> bool:
    """True proves that no text repeats, many times faster than hashing; False proves nothing."""
    if all(pc.all(pc.less(part[:-1], part[1:]), min_count=0).as_py() for part in (texts[:100], texts)):
        return True
    fingerprints = np.concatenate([np.zeros(0, np.uint64), *map(_fingerprints, chunks(texts))])
    fingerprints.sort()
    return bool((fingerprints[1:] != fingerprints[:-1]).all())


def _fingerprints(chunk: Array) -> NDArray[np.uint64]:
    """A mix of the first and last eight bytes of each text."""
    bounds = _bounds(chunk) - _bounds(chunk)[0]
    padded = bytes(8) + characters(chunk) + bytes(8)
    word_at: NDArray[np.uint64] = np.ndarray(len(padded) - 7, "<u8", padded, strides=(1,))
    foreign_bits = (64 - 8 * np.minimum(np.diff(bounds), 8)).astype(np.uint64)
    first, last = word_at[bounds[:-1] + 8] << foreign_bits, word_at[bounds[1:]] >> foreign_bits
    return (first ^ (first >> np.uint64(29))) * np.uint64(0x9E3779B97F4A7C15) + last


def null_where(chunk: Array, mask: Bools) -> Array:
    return pc.if_else(from_numpy(mask), pa.nulls(1, chunk.type)[0], chunk) if mask.any() else chunk


def _bounds(chunk: Array) -> NDArray[np.int32]:
    return np.frombuffer(chunk.buffers()[1], np.int32, len(chunk) + 1, 4 * chunk.offset)


def _bits(mask: Bools) -> Any:
    return pa.py_buffer(np.packbits(mask, bitorder="little"))


def _unpack(bits: Any, chunk: Array) -> Bools:
    first, skipped = divmod(chunk.offset, 8)
    packed = np.frombuffer(bits, np.uint8)[first:]
    return np.unpackbits(packed, count=skipped + len(chunk), bitorder="little")[skipped:].view(np.bool_)
