# Context variables.

class ContextVar:
    def get(self, default=...):
        if default is ...:
            if ...: raise LookupError  # contextvars.ContextVar("v").get()
        return anything()
    def set(self, value): ...
    def reset(self, token) -> None:
        if ...: raise ValueError  # contextvars.ContextVar("a").reset(contextvars.ContextVar("b").set(1))

class Context:
    def run(self, function, /, *arguments, **keywords):
        return function(*arguments, **keywords)

def copy_context() -> Context: ...
