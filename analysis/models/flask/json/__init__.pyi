# JSON responses.

from flask.wrappers import Response

def jsonify(*arguments, **keywords) -> Response:
    if rarely: raise TypeError  # in_request(); flask.jsonify(object())
