# Opening, changing and saving.

from PIL import UnidentifiedImageError

def open(fp, mode="r", formats=None) -> Image:
    if ...: raise FileNotFoundError  # Image.open("missing")
    if ...: raise UnidentifiedImageError  # Image.open("file")
    if ...: raise DecompressionBombError  # Image.open(io.BytesIO(b"P5 99999 99999 255 "))
    if rarely: raise OSError  # Image.open("folder")
    if rarely: raise ValueError  # Image.open("file", "w")

@amends
class Image:
    def load(self):
        if ...: raise OSError  # cut_image().load()
        return anything()
    def convert(self, *arguments, **options) -> Image:
        self.load()
        if rarely: raise ValueError  # Image.new("L", (1, 1)).convert("x")
    resize = rotate = crop = transpose = copy = thumbnail = convert
    def verify(self) -> None:
        if ...: raise OSError  # cut_image().verify()
        if ...: raise SyntaxError  # Image.new("L", (1, 1)).save(b := io.BytesIO(), "PNG"); Image.open(io.BytesIO(b.getvalue().replace(b"IDATx", b"IDATy"))).verify()
    def save(self, fp, format=None, **options) -> None:
        if ...: raise OSError  # Image.new("RGBA", (1, 1)).save("new.jpg")
        if format is None:
            if ...: raise ValueError  # Image.new("L", (1, 1)).save("new.x")
        if rarely: raise KeyError  # Image.new("L", (1, 1)).save("new", "x")
    def __exit__(self, *exception) -> None: ...
    def close(self) -> None: ...
