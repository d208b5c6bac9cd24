# What views call.

import io
from flask.wrappers import Response
from werkzeug.exceptions import NotFound, abort
from werkzeug.routing import BuildError

def url_for(endpoint, /, **values) -> str:
    if is_constant(endpoint) and not values:
        if rarely: raise BuildError  # in_request(); flask.url_for("missing")
    elif locally: raise BuildError  # in_request(); flask.url_for("missing", a=1)
    if rarely: raise RuntimeError  # flask.url_for("missing")
def make_response(*arguments) -> Response:
    if rarely: raise TypeError  # in_request(); flask.make_response(1)
def redirect(location, *arguments, **options) -> Response:
    if rarely: raise ValueError  # in_request(); flask.redirect("a\nb")
def flash(message, category="message") -> None:
    if rarely: raise RuntimeError  # in_request(); flask.flash("saved")
def send_file(path_or_file, *arguments, **options) -> Response:
    if not isinstance(path_or_file, io.BytesIO):
        if ...: raise OSError  # in_request(); flask.send_file("missing")
def send_from_directory(directory, path, **options) -> Response:
    if ...: raise NotFound  # in_request(); flask.send_from_directory("folder", "missing")
    if rarely: send_file("")
