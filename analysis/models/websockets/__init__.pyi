# WebSockets.
# checked: websockets 17.4, websockets 16.1.1, websockets 15.0.1
