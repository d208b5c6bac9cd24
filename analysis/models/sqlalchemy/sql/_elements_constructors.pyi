# SQL expressions are only built here.

from sqlalchemy.sql.elements import TextClause, _Clause, _SelectText

and_: _Clause
or_: _Clause
not_: _Clause
asc: _Clause
desc: _Clause
distinct: _Clause
case: _Clause
cast: _Clause
between: _Clause
extract: _Clause
tuple_: _Clause
bindparam: _Clause
column: _Clause
nulls_first: _Clause
nulls_last: _Clause
null: _Clause
true: _Clause
false: _Clause
type_coerce: _Clause

def text(text):
    if is_known(text) and (text.startswith("select") or text.startswith("SELECT")):
        return holding(_SelectText)
    return holding(TextClause)
