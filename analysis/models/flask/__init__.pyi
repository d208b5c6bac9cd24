# checked: Flask 3.1.3, Flask 2.3.3
# Flask. Code is taken to run inside a request.
