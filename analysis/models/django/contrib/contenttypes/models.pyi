# Content types.

from django.db.utils import _read

@amends
class ContentTypeManager:
    def get_for_model(self, model, for_concrete_model=True) -> ContentType:
        _read()
    def get_for_models(self, *models, **options) -> dict[object, ContentType]:
        _read()
    def get_for_id(self, id):
        return ContentType._base_manager.get(pk=id)
    def get_by_natural_key(self, app_label, model):
        return self.get_for_id(0)

@amends
class ContentType:
    def model_class(self): ...
