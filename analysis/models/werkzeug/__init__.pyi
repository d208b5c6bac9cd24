# checked: Werkzeug 3.1.9, Werkzeug 2.3.8
