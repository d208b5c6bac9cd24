# Looking a key up.

from tomlkit.exceptions import NonExistentKey

@amends
class Container:
    def __getitem__(self, key):
        if ...: raise NonExistentKey  # tomlkit.parse("")["a"]
        return anything()
