# checked: pydantic 2.14.4
# pydantic. Validators inside `Annotated`, default factories and serializers are not followed.

from pydantic_core import ValidationError
