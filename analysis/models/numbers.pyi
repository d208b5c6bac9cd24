# The abstract numbers.

class Number:
    __stands_for__ = object

class Complex(Number):
    __stands_for__ = object

class Real(Complex):
    __stands_for__ = object

class Rational(Real):
    __stands_for__ = object

class Integral(Rational):
    __stands_for__ = object
