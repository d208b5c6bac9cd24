# XML and HTML. `lxml.html` is read from source.
# checked: lxml 6.2.1
