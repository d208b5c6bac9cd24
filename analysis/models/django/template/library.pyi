# Registering a tag or a filter leaves its function as it is.

@amends
class Library:
    def filter(self, name=None, *arguments, **options):
        if name is None or isinstance(name, str):
            return transparent
        return name
    tag = simple_tag = inclusion_tag = filter
