# Redis. The commands are read from source, and end in `execute_command`.
# checked: redis 8.2.1
