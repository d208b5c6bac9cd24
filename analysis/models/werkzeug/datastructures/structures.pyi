# The dictionaries of a request. A missing key is the client's fault.

from werkzeug.exceptions import BadRequestKeyError

def _converted(value, type):
    try:
        return type(value) or value
    except (TypeError, ValueError):
        return None

@amends
class MultiDict:
    def _value(self):
        return anything()
    def __getitem__(self, key):
        if ...: raise BadRequestKeyError  # werkzeug.datastructures.MultiDict()["missing"]
        return self._value()
    def get(self, key, default=None, type=None):
        return _converted(self._value(), type) or default
    def getlist(self, key, type=None):
        return [_converted(self._value(), type)]
    def __iter__(self):
        return [str()]
    keys = __iter__
    def values(self):
        return [self._value()]
    def items(self, multi=False):
        return [(str(), self._value())]
    def to_dict(self, flat=True):
        return {str(): self._value() if flat else [self._value()]}
