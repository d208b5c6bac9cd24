# SQL expressions are only built here.

from sqlalchemy.sql.elements import TextClause, _Clause, _SelectText

and_ = or_ = not_ = asc = desc = distinct = case = cast = between = extract = tuple_ = _Clause()
bindparam = column = nulls_first = nulls_last = null = true = false = type_coerce = _Clause()

def text(text):
    if is_known(text) and (text.startswith("select") or text.startswith("SELECT")):
        return holding(_SelectText)
    return holding(TextClause)
