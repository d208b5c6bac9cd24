# Making a client reads the settings and looks for credentials.

from botocore import exceptions
from botocore.client import BaseClient

@amends
class Session:
    def __init__(self, *arguments, **options) -> None: ...
    def create_client(self, service_name, *arguments, **options) -> BaseClient:
        if rarely: raise exceptions.NoRegionError  # client(refusing_url(), "sqs", region_name=None)
        if rarely: raise exceptions.InvalidRegionError  # client(refusing_url(), region_name="?")
        if rarely: raise exceptions.UnknownServiceError  # client(refusing_url(), "missing")
        if rarely: raise exceptions.PartialCredentialsError  # client(refusing_url(), aws_secret_access_key=None)
        if rarely: raise exceptions.ProfileNotFound  # os.environ["AWS_PROFILE"] = "missing"; client(refusing_url())
        if rarely: raise exceptions.ConfigParseError  # os.environ["AWS_CONFIG_FILE"] = "file"; client(refusing_url())
        if rarely: raise ValueError  # client("x")
