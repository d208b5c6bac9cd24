# The installed applications.

from django.apps.config import AppConfig
from django.core.exceptions import AppRegistryNotReady
from django.db.models.base import Model

@amends
class Apps:
    def is_installed(self, app_name) -> bool:
        if rarely: raise AppRegistryNotReady  # a = django.apps.registry.Apps(); a.apps_ready = False; a.is_installed("a")
    def get_app_config(self, app_label) -> AppConfig:
        self.is_installed(app_label)
        if ...: raise LookupError  # django.apps.apps.get_app_config("missing")
    def get_model(self, app_label, model_name=None, require_ready=True):
        self.get_app_config(app_label)
        if model_name is None and app_label != "":
            if not is_constant(app_label):
                if ...: raise ValueError  # django.apps.apps.get_model("no dot")
            return class_named(app_label, Model)
        return anything() if model_name == "" else class_named(model_name, Model)
    def get_models(self, *arguments, **options) -> list:
        self.is_installed("")
