# Cryptography, whose core is compiled.
# checked: cryptography 51.0.1
