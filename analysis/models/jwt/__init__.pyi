# JSON Web Tokens. The module's functions are the methods of one `PyJWT`.
# checked: PyJWT 2.15.1
