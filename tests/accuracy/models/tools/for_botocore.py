"""Clients with dummy credentials, for an endpoint on loopback."""

from typing import Any

import boto3
import botocore.config

from .servers import reply_url

SETTINGS = {
    "aws_access_key_id": "dummy",
    "aws_secret_access_key": "dummy",
    "region_name": "us-east-1",
    "config": botocore.config.Config(retries={"total_max_attempts": 1}, connect_timeout=0.5, read_timeout=0.5),
}


def client(url: str, service: str = "s3", **settings: object) -> Any:  # noqa: ANN401
    return boto3.client(service, endpoint_url=url, **{**SETTINGS, **settings})


def resource(url: str, service: str = "s3") -> Any:  # noqa: ANN401
    return boto3.resource(service, endpoint_url=url, **SETTINGS)


def refusal(code: str) -> str:
    return reply_url(400, f"<Error><Code>{code}</Code></Error>".encode())


def get_object(url: str, **settings: object) -> dict[str, Any]:
    return client(url, **settings).get_object(Bucket="bucket", Key="a")
