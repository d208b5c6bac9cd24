# These answer by themselves, and let out what the view raises.

require_GET = require_POST = require_safe = conditional_page = transparent

def require_http_methods(request_method_list):
    return transparent
