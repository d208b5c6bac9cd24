# A result holds the first column of its rows.

from sqlalchemy.exc import ResourceClosedError, _one_at_least, _one_at_most

@amends
class Result:
    __holds__ = True
    rowcount: int
    def _row(self):
        return anything()
    def first(self):
        if rarely: raise ResourceClosedError  # session().execute(text("delete from users")).all()
        return self._row() or None
    fetchone = first
    def all(self, size=None):
        return [self.first()]
    fetchall = fetchmany = __iter__ = all
    def one_or_none(self):
        _one_at_most()
        return self.first()
    def one(self):
        _one_at_least()
        return self.one_or_none()
    def unique(self, *arguments):
        return self
    tuples = mappings = columns = yield_per = unique
    def scalars(self, index=0):
        return holding(ScalarResult, held(self, 0))
    def scalar(self):
        return self.scalars().first()
    def scalar_one_or_none(self):
        return self.scalars().one_or_none()
    def scalar_one(self):
        return self.scalars().one()

@amends
class ScalarResult:
    __holds__ = True
    def _row(self):
        return held(self, 0)
    first = Result.first
    all = fetchall = fetchmany = __iter__ = Result.all
    one_or_none = Result.one_or_none
    one = Result.one
    unique = Result.unique
