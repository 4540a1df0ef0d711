"""How large a packed file may become. Workbooks and Parquet store a text once, however many cells repeat it."""

from pathlib import Path

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.running import limits


class Allowance:
    """The bytes that a file may expand to. Each part is counted before it is expanded."""

    def __init__(self, path: Path, limit: int) -> None:
        self.most = min(limit, max(limits.SMALL_UNPACKED_BYTES, limits.UNPACKED_TIMES * path.stat().st_size))
        self._taken = 0

    def take(self, size: int) -> None:
        self._taken += size
        self.check(self._taken)

    def check(self, size: int) -> None:
        if size > self.most:
            raise InputError(
                _(
                    "unpacks to {size:,} bytes or more, and a file of its size may unpack to {most:,}; remove any "
                    "long text that is repeated in many cells, or save the table as CSV",
                    size=size,
                    most=self.most,
                )
            )
