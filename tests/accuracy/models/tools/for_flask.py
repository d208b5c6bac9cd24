"""A Flask application without routes."""

from flask import Flask


def in_request() -> None:
    Flask("site").test_request_context().push()
