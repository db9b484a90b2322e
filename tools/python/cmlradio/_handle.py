# SPDX-License-Identifier: LGPL-2.1-or-later
"""Owning the library's objects, so that none is used after it is freed."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Handle:
    """A pointer that one thread at a time may use: "with handle as pointer".

    A child is freed before its parent, and they share one lock.
    """

    def __init__(self, what: str, pointer: int, free: Callable[[int], None],
                 parent: "Handle | None" = None) -> None:
        self._what = what
        self._pointer = pointer
        self._free = free
        self.lock: threading.RLock = (
            parent.lock if parent else threading.RLock())
        self.child: Handle | None = None
        if parent:
            parent.child = self

    @property
    def closed(self) -> bool:
        return not self._pointer

    def __enter__(self) -> int:
        self.lock.acquire()
        if self.closed:
            self.lock.release()
            raise ValueError(f"the {self._what} is closed")
        return self._pointer

    def __exit__(self, *_: object) -> None:
        self.lock.release()

    def close(self) -> None:
        with self.lock:
            if self.child:
                self.child.close()
                self.child = None
            pointer, self._pointer = self._pointer, 0
            if pointer:
                self._free(pointer)


@contextmanager
def freeing(pointer: int, free: Callable[[int], None]) -> Iterator[int]:
    """Own an object for the length of a with block."""
    try:
        yield pointer
    finally:
        free(pointer)
