# An open connection. Iterating it ends quietly when the peer closes it normally.

from websockets import exceptions

@amends
class Connection:
    async def recv(self, decode=None) -> str | bytes:
        if ...: raise exceptions.ConnectionClosedOK  # await (await closed_with(1000)).recv()
        if ...: raise exceptions.ConnectionClosedError  # await (await closed_with(1011)).recv()
        if rarely:
            await super().recv()
    async def send(self, message, **options) -> None:
        if ...: raise exceptions.ConnectionClosedOK  # await (await closed_with(1000)).send("a")
        if ...: raise exceptions.ConnectionClosedError  # await (await closed_with(1011)).send("a")
        if rarely:
            await super().send(message)
