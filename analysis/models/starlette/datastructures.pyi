# The parts of a request.

@amends
class Headers:
    def __getitem__(self, key) -> str:
        if ...: raise KeyError  # request().headers["missing"]
    def get(self, key, default=None):
        return str() or default
    def getlist(self, key) -> list[str]: ...
    def __contains__(self, key) -> bool: ...

@amends
class MutableHeaders:
    def __setitem__(self, key, value) -> None:
        if rarely: raise UnicodeEncodeError  # starlette.datastructures.MutableHeaders()["Name"] = "\u20ac"
    append = setdefault = __setitem__

@amends
class QueryParams:
    __getitem__ = Headers.__getitem__
    get = Headers.get
    getlist = Headers.getlist

@amends
class UploadFile:
    async def read(self, size=-1) -> bytes:
        if rarely: raise ValueError  # f = starlette.datastructures.UploadFile(io.BytesIO()); await f.close(); await f.read()
    async def seek(self, offset) -> None:
        await self.read()
    async def close(self) -> None: ...

@amends
class State:
    def __getattr__(self, key):
        if ...: raise AttributeError  # request().state.missing
        return anything()
    def __setattr__(self, key, value) -> None: ...
