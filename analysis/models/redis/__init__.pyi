# Redis. The commands are read from source, and end in `execute_command`.
# checked: redis 8.2.1, redis 7.4.1, redis 6.4.0, redis 5.3.1
