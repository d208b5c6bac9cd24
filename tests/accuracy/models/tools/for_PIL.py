"""A damaged image."""

import io

from PIL import Image


def cut_image() -> Image.Image:
    Image.effect_noise((99, 99), 99).save(data := io.BytesIO(), "PNG")
    return Image.open(io.BytesIO(data.getvalue()[:999]))
