# The kind of TLS failure selects a subclass.

@amends
class ClientSSLError:
    __has_variants__ = True
