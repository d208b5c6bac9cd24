# Comma-separated values.

from _csv import Error, field_size_limit, reader, register_dialect, writer
