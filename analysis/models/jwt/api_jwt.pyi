# Signing and checking claims.

from jwt import exceptions

def _use_key() -> None:
    if rarely: raise exceptions.InvalidKeyError  # jwt.encode({}, "x", "RS256")
    if rarely: raise TypeError  # jwt.encode({}, 1)

@amends
class PyJWT:
    def encode(self, payload, *arguments, **options) -> str:
        if locally: raise TypeError  # jwt.encode({"a": object()}, "key")
        if rarely: raise NotImplementedError  # jwt.encode({}, "key", "x")
        _use_key()
    def decode_complete(self, jwt, key="", algorithms=None, options=None, verify=None, detached_payload=None, audience=None, issuer=None, *arguments, **others) -> dict:
        self.decode(jwt, key, algorithms, options, audience=audience, issuer=issuer)
    def decode(self, jwt, key="", algorithms=None, options=None, *arguments, audience=None, issuer=None, **others) -> dict:
        if ...: raise exceptions.DecodeError  # jwt.decode("x", "key", ["HS256"])
        if ...: raise exceptions.InvalidSignatureError  # jwt.decode(jwt.encode({}, "other"), "key", ["HS256"])
        if ...: raise exceptions.ExpiredSignatureError  # decode_claims({"exp": 1})
        if ...: raise exceptions.ImmatureSignatureError  # decode_claims({"nbf": 2**40})
        if ...: raise exceptions.InvalidAlgorithmError  # jwt.decode(jwt.encode({}, "key", "HS512"), "key", ["HS256"])
        if audience is not None:
            if ...: raise exceptions.InvalidAudienceError  # decode_claims({"aud": "a"}, audience="b")
        if issuer is not None:
            if ...: raise exceptions.InvalidIssuerError  # decode_claims({"iss": "a"}, issuer="b")
        if audience is not None or issuer is not None or options is not None:
            if ...: raise exceptions.MissingRequiredClaimError  # decode_claims({}, audience="b")
        if rarely: raise exceptions.InvalidAudienceError  # decode_claims({"aud": "a"})
        if rarely: raise exceptions.InvalidIssuedAtError  # decode_claims({"iat": "a"})
        if rarely: raise exceptions.InvalidSubjectError  # decode_claims({"sub": 1})
        if rarely: raise exceptions.InvalidJTIError  # decode_claims({"jti": 1})
        if rarely: raise exceptions.InvalidTokenError  # jwt.decode(base64.b64encode(b'{"kid":1}') + b"..", "key", ["HS256"])
        _use_key()
