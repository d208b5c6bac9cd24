"""Tokens."""

import json

import jwt


def decode_claims(claims: dict[str, object], **options: object) -> object:
    return jwt.decode(jwt.api_jws.encode(json.dumps(claims).encode(), "key"), "key", ["HS256"], **options)
