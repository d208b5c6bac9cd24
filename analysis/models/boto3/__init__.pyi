# AWS. The clients are those of botocore.
# checked: boto3 1.45.8

from boto3.session import Session

def client(*arguments, **options):
    return holding(Session).client("")
def resource(*arguments, **options):
    return holding(Session).resource("")
