# A route's decorator leaves the function as it is.

from fastapi.routing import APIRouter

@amends
class FastAPI:
    get = put = post = delete = options = head = patch = trace = websocket = api_route = APIRouter.api_route
    include_router = APIRouter.include_router
