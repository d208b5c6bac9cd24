# Messages for the next page.

def add_message(request, *arguments, **options) -> None:
    if rarely: raise MessageFailure  # django.contrib.messages.info(request(), "saved")
debug = info = success = warning = error = add_message
def get_messages(request) -> list: ...
