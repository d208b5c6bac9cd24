"""A database in memory, with one table."""

from contextlib import suppress

from sqlalchemy import Engine, create_engine, select, text
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column

__all__ = ["select", "text"]


class Base(DeclarativeBase):
    pass


class User(Base):
    __tablename__ = "users"
    id: Mapped[int] = mapped_column(primary_key=True)
    login: Mapped[str]


def engine() -> Engine:
    made = create_engine("sqlite://")
    Base.metadata.create_all(made)
    return made


def session() -> Session:
    return Session(engine())


def failed_session() -> Session:
    failed = session()
    failed.add(User())
    with suppress(IntegrityError):
        failed.flush()
    return failed
