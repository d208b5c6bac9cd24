# Remote calls. A generated stub gets its methods from the channel, whose core is compiled.
# checked: grpcio 1.86.1

@amends
class RpcError:
    __has_variants__ = True

def _call(*arguments, **options):
    if ...: raise RpcError  # call("unary_unary")
    if rarely: raise ValueError  # c = grpc.insecure_channel(f"{HOST}:{refusing_port()}"); m = c.unary_unary("/a/b"); c.close(); m(b"")
    return anything()

def _stream(*arguments, **options):
    yield _call()

class _Unary:
    __call__ = with_call = _call

class _Streaming:
    __call__ = _stream

@amends
class Channel:
    def unary_unary(self, *arguments, **options) -> _Unary: ...
    stream_unary = unary_unary
    def unary_stream(self, *arguments, **options) -> _Streaming: ...
    stream_stream = unary_stream
    def __enter__(self):
        return self
    def __exit__(self, *exception) -> None: ...
    def close(self) -> None: ...

def insecure_channel(target, *arguments, **options):
    return holding(Channel)
secure_channel = insecure_channel
