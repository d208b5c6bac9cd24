# Any method that a client lacks is an operation of its service.

from boto3.exceptions import S3UploadFailedError
from botocore import exceptions as errors
from botocore.errorfactory import _Exceptions

def _sign() -> None:
    if nearby: raise errors.ParamValidationError  # client(refusing_url()).get_object()
    if ...: raise errors.NoCredentialsError  # get_object(refusing_url(), aws_access_key_id=None, aws_secret_access_key=None)

def _operation(*arguments, **parameters) -> dict:
    _sign()
    if ...: raise errors.ClientError  # get_object(refusal("AccessDenied"))
    if ...: raise errors.EndpointConnectionError  # get_object(refusing_url())
    if rarely: raise errors.ConnectTimeoutError  # get_object(full_url())
    if rarely: raise errors.ReadTimeoutError  # get_object(silent_url())
    if rarely: raise errors.ConnectionClosedError  # get_object(raw_url(b""))
    if rarely: raise errors.SSLError  # get_object(bad_tls_url())

class _Body:
    def read(self, amt=None) -> bytes:
        if ...: raise errors.ReadTimeoutError  # get_object(stalling_url())["Body"].read()
        if ...: raise errors.ResponseStreamingError  # get_object(cut_url())["Body"].read()
    def iter_chunks(self, *arguments, **options):
        yield self.read()
    __iter__ = iter_lines = iter_chunks
    def close(self) -> None: ...

class _Object(dict):
    def __getitem__(self, key):
        if key == "Body":
            return holding(_Body)
        return {"": anything()}[key]

class _Paginator:
    def paginate(self, **parameters):
        return holding(_Pages)

class _Pages:
    def __iter__(self):
        yield _operation()
    def search(self, expression):
        _operation()
        yield anything()
    def build_full_result(self) -> dict:
        _operation()

class _Waiter:
    def wait(self, **parameters) -> None:
        if ...: raise errors.WaiterError  # client(refusal("x")).get_waiter("bucket_exists").wait(Bucket="bucket")
        _sign()
        if rarely:
            _operation()

def _download(*arguments, **options) -> None:
    _operation()
    if ...: raise OSError  # client(reply_url(200, b"x")).download_file("bucket", "a", "missing/new")

def _upload(*arguments, **options) -> None:
    if ...: raise FileNotFoundError  # client(refusing_url()).upload_file("missing", "bucket", "a")
    if ...: raise S3UploadFailedError  # client(refusal("AccessDenied")).upload_file("file", "bucket", "a")
    try:
        _operation()
    except errors.ClientError:
        pass
    if rarely: raise errors.ClientError  # client(refusal("AccessDenied")).upload_fileobj(open("file", "rb"), "bucket", "a")

@amends
class BaseClient:
    @property
    def exceptions(self) -> _Exceptions: ...
    def __getattr__(self, name):
        return _operation
    def get_object(self, **parameters):  # made at run time
        _operation()
        if ...: raise _Exceptions.NoSuchKey  # get_object(refusal("NoSuchKey"))
        return holding(_Object)
    def upload_file(self, *arguments, **options) -> None:  # made at run time
        _upload()
    def download_file(self, *arguments, **options) -> None:  # made at run time
        _download()
    def generate_presigned_url(self, *arguments, **options) -> str:  # made at run time
        _sign()
    def get_paginator(self, operation_name) -> _Paginator:
        if rarely: raise errors.OperationNotPageableError  # client(refusing_url()).get_paginator("get_object")
    def get_waiter(self, waiter_name) -> _Waiter:
        if rarely: raise ValueError  # client(refusing_url()).get_waiter("missing")
    def close(self) -> None: ...
