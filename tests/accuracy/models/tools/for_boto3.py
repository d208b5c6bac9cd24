"""The tools of botocore."""

from .for_botocore import client, refusal, resource

__all__ = ["client", "refusal", "resource"]
