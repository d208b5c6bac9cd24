# The validators of version 1.

from pydantic.functional_validators import field_validator

validator = field_validator

def root_validator(function=..., **options):
    return field_validator() if function is ... else field_validator()(function)
