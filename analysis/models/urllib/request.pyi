# Opening a URL. Handlers that a program adds are not followed.

from http.client import HTTPResponse, _open, _save

def urlopen(url, *arguments, **options) -> HTTPResponse:
    _open(url)
def urlretrieve(url, filename=None, reporthook=None, data=None) -> tuple[str, object]:
    _open(url)
    reporthook(0, 0, 0)
    _save()

@amends
class OpenerDirector:
    def open(self, fullurl, *arguments, **options) -> HTTPResponse:
        _open(fullurl)
