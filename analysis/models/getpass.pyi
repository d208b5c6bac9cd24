# Passwords and user names.

def getpass(prompt=..., stream=...) -> str:
    if ...: raise EOFError  # os.setsid(); sys.stdin = io.StringIO(); getpass.getpass("")
