# The validator classes are read from source.

from jsonschema.exceptions import SchemaError, ValidationError, _WrappedReferencingError

def validate(instance, schema, cls=None, *arguments, **options) -> None:
    if ...: raise ValidationError  # jsonschema.validate(1, {"type": "string"})
    if ...: raise SchemaError  # jsonschema.validate(1, {"type": 1})
    if rarely: raise _WrappedReferencingError  # jsonschema.validate(1, {"$ref": "#/missing"})
    if rarely:
        Draft202012Validator(schema).validate(instance)
