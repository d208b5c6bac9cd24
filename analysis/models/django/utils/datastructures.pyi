# The dictionary behind `request.GET`, `request.POST` and `request.FILES`.

@amends
class MultiValueDict:
    def _value(self):
        return anything()
    def __getitem__(self, key):
        if ...: raise MultiValueDictKeyError  # django.http.QueryDict()["missing"]
        return self._value()
    def get(self, key, default=None):
        return self._value() or default
    def getlist(self, key, default=None):
        return [self._value()] or default
    def __iter__(self):
        return [str()]
    keys = __iter__
    def values(self):
        return [self._value()]
    def items(self):
        return [(str(), self._value())]
    def lists(self):
        return [(str(), [self._value()])]
    def dict(self):
        return {str(): self._value()}
