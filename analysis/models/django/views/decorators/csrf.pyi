# These answer by themselves, and let out what the view raises.

csrf_exempt = csrf_protect = ensure_csrf_cookie = requires_csrf_token = transparent
