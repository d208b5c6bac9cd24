# Encoding for JSON.

def jsonable_encoder(obj, *arguments, **options):
    if rarely: raise ValueError  # fastapi.encoders.jsonable_encoder(object())
    return anything()
