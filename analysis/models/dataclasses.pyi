dataclass = intrinsic("dataclass")
