# Templates are compiled to Python. The filters, functions and objects that they use are unknown code.
# checked: Jinja2 3.1.6
