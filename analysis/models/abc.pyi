# Abstract base classes.

abstractmethod = transparent
abstractproperty = property
abstractclassmethod = classmethod
abstractstaticmethod = staticmethod

class ABCMeta(type):
    def register(cls, subclass):
        return subclass

class ABC(metaclass=ABCMeta): ...
