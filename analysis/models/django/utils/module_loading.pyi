# Imports by name.

def import_string(dotted_path):
    if ...: raise ImportError  # django.utils.module_loading.import_string("os.missing")
    return anything()
