# A session for each thread.

from sqlalchemy.orm.session import Session

@amends
class scoped_session:
    def __call__(self, **options) -> Session: ...
    @property
    def _proxied(self) -> Session: ...
    def remove(self) -> None: ...
