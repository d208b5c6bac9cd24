# `abort` raises the class of its code.

from http import HTTPStatus

def _any_error() -> HTTPException: ...
def abort(status, *arguments, **keywords):
    if is_known(status):
        if isinstance(status, HTTPStatus):
            if status is HTTPStatus.BAD_REQUEST: raise BadRequest  # werkzeug.exceptions.abort(http.HTTPStatus.BAD_REQUEST)
            if status is HTTPStatus.UNAUTHORIZED: raise Unauthorized  # werkzeug.exceptions.abort(http.HTTPStatus.UNAUTHORIZED)
            if status is HTTPStatus.FORBIDDEN: raise Forbidden  # werkzeug.exceptions.abort(http.HTTPStatus.FORBIDDEN)
            if status is HTTPStatus.NOT_FOUND: raise NotFound  # werkzeug.exceptions.abort(http.HTTPStatus.NOT_FOUND)
            if status is HTTPStatus.METHOD_NOT_ALLOWED: raise MethodNotAllowed  # werkzeug.exceptions.abort(http.HTTPStatus.METHOD_NOT_ALLOWED)
            if status is HTTPStatus.CONFLICT: raise Conflict  # werkzeug.exceptions.abort(http.HTTPStatus.CONFLICT)
            if status is HTTPStatus.GONE: raise Gone  # werkzeug.exceptions.abort(http.HTTPStatus.GONE)
            if status is HTTPStatus.TOO_MANY_REQUESTS: raise TooManyRequests  # werkzeug.exceptions.abort(http.HTTPStatus.TOO_MANY_REQUESTS)
            if status is HTTPStatus.INTERNAL_SERVER_ERROR: raise InternalServerError  # werkzeug.exceptions.abort(http.HTTPStatus.INTERNAL_SERVER_ERROR)
            if status is HTTPStatus.SERVICE_UNAVAILABLE: raise ServiceUnavailable  # werkzeug.exceptions.abort(http.HTTPStatus.SERVICE_UNAVAILABLE)
        else:
            if status == 400: raise BadRequest  # werkzeug.exceptions.abort(400)
            if status == 401: raise Unauthorized  # werkzeug.exceptions.abort(401)
            if status == 403: raise Forbidden  # werkzeug.exceptions.abort(403)
            if status == 404: raise NotFound  # werkzeug.exceptions.abort(404)
            if status == 405: raise MethodNotAllowed  # werkzeug.exceptions.abort(405)
            if status == 406: raise NotAcceptable  # werkzeug.exceptions.abort(406)
            if status == 408: raise RequestTimeout  # werkzeug.exceptions.abort(408)
            if status == 409: raise Conflict  # werkzeug.exceptions.abort(409)
            if status == 410: raise Gone  # werkzeug.exceptions.abort(410)
            if status == 411: raise LengthRequired  # werkzeug.exceptions.abort(411)
            if status == 412: raise PreconditionFailed  # werkzeug.exceptions.abort(412)
            if status == 413: raise RequestEntityTooLarge  # werkzeug.exceptions.abort(413)
            if status == 415: raise UnsupportedMediaType  # werkzeug.exceptions.abort(415)
            if status == 416: raise RequestedRangeNotSatisfiable  # werkzeug.exceptions.abort(416)
            if status == 422: raise UnprocessableEntity  # werkzeug.exceptions.abort(422)
            if status == 423: raise Locked  # werkzeug.exceptions.abort(423)
            if status == 428: raise PreconditionRequired  # werkzeug.exceptions.abort(428)
            if status == 429: raise TooManyRequests  # werkzeug.exceptions.abort(429)
            if status == 500: raise InternalServerError  # werkzeug.exceptions.abort(500)
            if status == 502: raise BadGateway  # werkzeug.exceptions.abort(502)
            if status == 503: raise ServiceUnavailable  # werkzeug.exceptions.abort(503)
            if status == 504: raise GatewayTimeout  # werkzeug.exceptions.abort(504)
    error = _any_error()
    raise error
