# A validator is a function of the instance, the attribute and the value.

from attr import _each

def _of_type(instance, attribute, value) -> None:
    if ...: raise TypeError  # attr.make_class("C", {"a": attr.ib(validator=attr.validators.instance_of(int))})("")
def _in_range(instance, attribute, value) -> None:
    if ...: raise ValueError  # attr.make_class("C", {"a": attr.ib(validator=attr.validators.lt(0))})(1)

def instance_of(type):
    return _of_type
def in_(*arguments, **options):
    return _in_range
lt = le = ge = gt = min_len = max_len = matches_re = in_
def optional(validator):
    return _each(validator)
def and_(*validators):
    return element_of(validators)
def deep_iterable(member_validator, iterable_validator=None):
    return _each(member_validator) or _each(iterable_validator)
def deep_mapping(key_validator=None, value_validator=None, mapping_validator=None):
    return _each(key_validator) or _each(value_validator) or _each(mapping_validator)
