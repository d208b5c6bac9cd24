# The default connection.

from django.db.utils import _Connection

connection: _Connection

def close_old_connections(**keywords) -> None: ...
