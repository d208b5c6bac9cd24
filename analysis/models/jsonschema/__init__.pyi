# JSON Schema. The error that is raised is picked from a list.
# checked: jsonschema 4.26.0
