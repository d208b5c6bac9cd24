# Signals. Which receivers are connected is not followed.

def receiver(signal, **options):
    return transparent

@amends
class Signal:
    def connect(self, receiver, *arguments, **options) -> None:
        if rarely: raise TypeError  # django.conf.settings.DEBUG = True; django.dispatch.Signal().connect(1)
    def disconnect(self, *arguments, **options) -> bool: ...
    def send(self, sender, **named) -> list[tuple]:
        anything()()
    def send_robust(self, sender, **named) -> list[tuple]: ...
