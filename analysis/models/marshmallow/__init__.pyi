# Schemas. What their fields and hooks raise besides `ValidationError` is incidental.
# checked: marshmallow 4.4.0, marshmallow 3.26.2
