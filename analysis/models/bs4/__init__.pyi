# HTML. Parsing is read from source.
# checked: beautifulsoup4 4.15.0
