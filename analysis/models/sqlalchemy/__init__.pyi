# checked: SQLAlchemy 2.1.10
# SQLAlchemy. Event listeners and lazy loading are not followed.
