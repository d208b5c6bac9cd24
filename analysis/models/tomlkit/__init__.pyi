# TOML. The parser reports each kind of fault with a subclass of `ParseError`.
# checked: tomlkit 0.15.3
