# Settings. Only the types of Django's own are known.

from django.core.exceptions import ImproperlyConfigured

class _Settings:
    # It stands for the model that it names, as relations take it.
    @property
    def AUTH_USER_MODEL(self):
        from django.contrib.auth import get_user_model
        return get_user_model()
    DEBUG = property(lambda self: holding(bool))
    USE_I18N = property(lambda self: holding(bool))
    USE_TZ = property(lambda self: holding(bool))
    SECRET_KEY = property(lambda self: holding(str))
    LANGUAGE_CODE = property(lambda self: holding(str))
    TIME_ZONE = property(lambda self: holding(str))
    DEFAULT_CHARSET = property(lambda self: holding(str))
    DEFAULT_FROM_EMAIL = property(lambda self: holding(str))
    SERVER_EMAIL = property(lambda self: holding(str))
    MEDIA_URL = property(lambda self: holding(str))
    STATIC_URL = property(lambda self: holding(str))
    ROOT_URLCONF = property(lambda self: holding(str))
    ALLOWED_HOSTS = property(lambda self: [str()])
    INSTALLED_APPS = property(lambda self: [str()])
    MIDDLEWARE = property(lambda self: [str()])
    LANGUAGES = property(lambda self: [(str(), str())])
    def __getattr__(self, name):
        if rarely: raise AttributeError  # django.conf.settings.MISSING
        if rarely: raise ImproperlyConfigured  # django.conf.LazySettings().DEBUG
        return anything()
    def configure(self, *arguments, **options) -> None:
        if rarely: raise RuntimeError  # django.conf.settings.configure()

settings: _Settings
