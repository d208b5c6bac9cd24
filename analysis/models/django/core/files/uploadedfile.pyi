# An upload is bytes, in memory or in a temporary file.

from _io import BufferedRandom

@amends
class UploadedFile:
    file: BufferedRandom
