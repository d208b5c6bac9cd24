# A model's `_meta`.

from django.core.exceptions import FieldDoesNotExist
from django.db.models.fields import Field

@amends
class Options:
    app_label: str
    model_name: str
    object_name: str
    verbose_name: str
    verbose_name_plural: str
    db_table: str
    pk: Field
    fields = concrete_fields = many_to_many = property(lambda self: self.get_fields())
    label = label_lower = verbose_name_raw = property(lambda self: str())
    def get_fields(self, *arguments, **options) -> list[Field]: ...
    def get_field(self, field_name) -> Field:
        if ...: raise FieldDoesNotExist  # Customer._meta.get_field("missing")
