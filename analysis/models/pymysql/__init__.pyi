# MySQL. The server's error number selects the class from a table.
# checked: PyMySQL 1.2.4
