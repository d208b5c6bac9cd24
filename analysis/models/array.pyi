# Arrays of numbers.

class array:
    def __init__(self, typecode, items=...) -> None:
        if items is not ...:
            self.extend(items)
    def extend(self, items) -> None:
        for item in items:
            self.append(item)
    def __iter__(self) -> list[int]: ...
    def append(self, v) -> None:
        if locally: raise OverflowError  # array.array("B").append(256)
    def __getitem__(self, key) -> int:
        if ...: raise IndexError  # array.array("B").__getitem__(0)
    def pop(self, i=...) -> int:
        if ...: raise IndexError  # array.array("B").pop(0)
    def __setitem__(self, key, value) -> None:
        if ...: raise IndexError  # array.array("B")[0] = 1
    def frombytes(self, buffer) -> None:
        if ...: raise ValueError  # array.array("H").frombytes(b"x")
    def tobytes(self) -> bytes: ...
    def tolist(self) -> list[int]: ...
    def byteswap(self) -> None: ...
    def reverse(self) -> None: ...
    itemsize: int
