# checked: Django 5.2.20, Django 6.1, Django 4.2.30
# Django. A lost database and a wrong field name are incidental. Signals' receivers, template tags and backends are not followed.

def setup(set_prefix=True) -> None:
    if rarely: anything()()
