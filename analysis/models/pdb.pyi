# The debugger, which runs whatever is typed into it.

def set_trace(**options) -> None:
    anything()()
post_mortem = set_trace
