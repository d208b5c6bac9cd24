# Weak references. A reference is taken to be alive or to give `None`.

class ref(_callable):
    def __new__(cls, subject, callback=None):
        return holding(cls, subject)

ReferenceType = ref

class WeakMethod(ref): ...
class WeakKeyDictionary(dict): ...
class WeakValueDictionary(dict): ...
class WeakSet(set): ...

class finalize:
    def detach(self): ...
    def peek(self): ...
    alive: bool
    atexit: bool

def proxy(subject, callback=None):
    return subject
