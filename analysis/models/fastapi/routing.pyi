# A route's decorator leaves the function as it is.

from fastapi.exceptions import FastAPIError

@amends
class APIRouter:
    def api_route(self, path, *arguments, **options):
        if rarely: raise FastAPIError  # fastapi.APIRouter().get("/", response_model=socket.socket)(lambda: None)
        return transparent
    get = put = post = delete = options = head = patch = trace = websocket = api_route
    def include_router(self, router, **options) -> None:
        self.api_route("")
