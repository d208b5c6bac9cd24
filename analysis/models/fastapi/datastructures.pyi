# An upload is Starlette's.

from starlette.datastructures import UploadFile as _Upload

@amends
class UploadFile:
    read = _Upload.read
    seek = _Upload.seek
    close = _Upload.close
