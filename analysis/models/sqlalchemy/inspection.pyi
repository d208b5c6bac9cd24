# What is found depends on what is inspected.

from sqlalchemy.exc import NoInspectionAvailable

def inspect(subject, raiseerr=True):
    if rarely: raise NoInspectionAvailable  # sqlalchemy.inspect(object())
    return anything()
