# A socket's messages. Using one in the wrong state is incidental.

import json

@amends
class WebSocket:
    async def close(self, *arguments, **options) -> None:
        if rarely: raise RuntimeError  # await web_socket().send({"type": "odd"})
    accept = close
    async def receive_text(self) -> str:
        await self.close()
        if ...: raise WebSocketDisconnect  # s = web_socket(); await s.accept(); await s.receive_text()
    async def receive_bytes(self) -> bytes:
        await self.receive_text()
    async def receive_json(self, mode="text"):
        await self.receive_text()
        if ...: raise json.JSONDecodeError  # s = web_socket("{"); await s.accept(); await s.receive_json()
        return anything()
    async def send_text(self, data, mode="text") -> None:
        await self.close()
        if ...: raise WebSocketDisconnect  # s = web_socket(); await s.accept(); await s.send_text("lost")
    send_bytes = send_json = send_text
