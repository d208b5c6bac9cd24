# checked: djangorestframework 3.18.3
# Django REST framework. Authenticators, permissions, parsers and the validators of fields are not followed.
