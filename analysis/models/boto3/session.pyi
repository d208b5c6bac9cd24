# Sessions, and the common resources of S3, DynamoDB and SQS. The other members of a resource are unknown.

import botocore.session
from boto3.exceptions import ResourceNotExistsError
from botocore.client import _download, _operation, _upload
from botocore.exceptions import ProfileNotFound

class _Collection:
    def all(self, *arguments, **parameters):
        return self
    filter = limit = page_size = all
    def __iter__(self):
        _operation()
        yield holding(_Resource)
    def delete(self, **parameters) -> list:
        _operation()

class _Resource:
    objects: _Collection
    buckets: _Collection
    def Table(self, *names, **identifiers):
        return self
    Bucket = Object = Queue = Table
    def get_item(self, *arguments, **parameters) -> dict:
        _operation()
    put_item = update_item = delete_item = query = scan = get = put = delete = load = copy = send_message = get_item
    upload_fileobj = download_fileobj = get_item
    def put_object(self, **parameters):
        _operation()
        return self
    create_bucket = create_table = create_queue = get_queue_by_name = put_object
    def upload_file(self, *arguments, **options) -> None:
        _upload()
    def download_file(self, *arguments, **options) -> None:
        _download()

@amends
class Session:
    def __init__(self, *arguments, profile_name=None, **options) -> None:
        if profile_name is not None:
            if ...: raise ProfileNotFound  # boto3.Session(profile_name="missing")
    def client(self, service_name, *arguments, **options):
        return holding(botocore.session.Session).create_client(service_name)
    def resource(self, service_name, *arguments, **options) -> _Resource:
        self.client(service_name)
        if rarely: raise ResourceNotExistsError  # resource(refusing_url(), "missing")
