# WebSockets. What an open connection raises is read from source.
# checked: websockets 17.4
