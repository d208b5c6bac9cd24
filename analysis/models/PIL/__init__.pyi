# Images. The codecs are compiled, and a file is decoded when its pixels are first needed.
# checked: pillow 13.0.0, pillow 12.3.0, pillow 11.3.0
