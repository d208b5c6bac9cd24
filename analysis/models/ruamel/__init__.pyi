# Of this namespace, only YAML is modelled.
# checked: ruamel.yaml 0.19.1
