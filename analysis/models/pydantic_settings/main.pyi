# Settings from the environment.

from pydantic.main import _validate
from pydantic_settings import SettingsError

@amends
class BaseSettings:
    def __init__(self, /, **values) -> None:
        _validate(self)
        if ...: raise SettingsError  # os.environ["PORTS"] = "["; pydantic.create_model("S", __base__=pydantic_settings.BaseSettings, ports=list[int])()
