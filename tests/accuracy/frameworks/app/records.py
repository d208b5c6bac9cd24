import attr
from pydantic import BaseModel, Field, TypeAdapter, field_validator, model_validator, validate_call
from sqlalchemy import Column, String, func, select, update
from sqlalchemy.ext.asyncio import AsyncSession
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, declarative_base, mapped_column

from .errors import Refused, Stale


class Line(BaseModel):
    count: int

    @field_validator("count")
    @classmethod
    def check(cls, count: int):
        raise ValueError if count else Refused


class Basket(BaseModel):
    name: str
    lines: list[Line]

    @model_validator(mode="after")
    def check(self):
        if self.name.strip():
            raise Stale


@attr.s
class Port:
    number = attr.ib(converter=int, validator=[attr.validators.instance_of(int)])

    @number.validator
    def check(self, attribute, value):
        raise Refused


@attr.define
class Log:
    lines: list = attr.field(factory=list)


class Base(DeclarativeBase): ...


class Account(Base):
    id: Mapped[int] = mapped_column()
    name: Mapped[str]

    def close(self):
        if self.name.strip():
            raise Refused


class Tag(declarative_base()):
    name = Column(String)


# shows: Refused, Stale, ValidationError
def nested(data):
    return Basket.model_validate(data)


# shows: Refused, ValidationError
def adapted(data):
    return TypeAdapter(list[Line]).validate_python(data)


# shows: ValidationError
@validate_call
def checked(count: int): ...


# shows: Refused, TypeError, ValueError
def converted(text: str):
    return Port(text)


# shows:
def filled():
    Log().lines.append(1)


# shows: MultipleResultsFound, NoResultFound, OperationalError, Refused
def selected(session: Session):
    session.scalars(select(Account).where(Account.name.in_(["a"]), Account.id > func.min(Account.id))).one().close()


# shows: IntegrityError, OperationalError
def updated(session: Session):
    session.execute(update(Account).values(name=""))


# shows: IntegrityError, OperationalError
async def committed(session: AsyncSession):
    async with session.begin():
        session.add(Tag(name=Tag.name.concat("s")))


class Note(BaseModel):
    text: str


class Rating(BaseModel):
    stars: int = Field(le=5)


def _note(text: str):
    return Note(text=text)


def _rating(stars: int):
    return Rating(stars=stars)


def _spread(fields: dict):
    return Note(**fields)


# shows:
def fields_written_out(text: str):
    _note(text)


# shows: ValidationError
def constrained_field(stars: int):
    _rating(stars)


# shows: ValidationError
def fields_spread(fields: dict):
    _spread(fields)
