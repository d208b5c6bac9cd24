# A field is what its annotation says.

def Field(*arguments, **options):
    return anything()
PrivateAttr = Field
def computed_field(func=..., /, **options):
    return transparent if func is ... else func
