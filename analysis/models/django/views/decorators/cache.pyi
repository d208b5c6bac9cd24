# These let out what the view raises.

never_cache = transparent

def cache_control(*arguments, **options):
    return transparent
cache_page = cache_control
