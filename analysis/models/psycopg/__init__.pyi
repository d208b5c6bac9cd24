# PostgreSQL.
# checked: psycopg 3.3.10
