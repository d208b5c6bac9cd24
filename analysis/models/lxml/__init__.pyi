# XML and HTML. `lxml.html` is read from source.
# checked: lxml 6.2.1, lxml 5.4.0
