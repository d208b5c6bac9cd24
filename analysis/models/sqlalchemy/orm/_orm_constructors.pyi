# A mapped attribute is what its annotation says.

from sqlalchemy.exc import _build

def mapped_column(*arguments, **options):
    _build()
    return anything()
relationship = column_property = mapped_column
def aliased(element, *arguments, **options):
    _build()
    return element
