# Cryptography, whose core is compiled.
# checked: cryptography 51.0.1, cryptography 50.0.2, cryptography 46.0.7
