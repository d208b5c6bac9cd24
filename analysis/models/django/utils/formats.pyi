# Local formats.

def date_format(value, *arguments, **options) -> str:
    if rarely: anything()()
time_format = number_format = localize = date_format
