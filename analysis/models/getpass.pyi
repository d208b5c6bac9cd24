# Passwords and user names.

def getpass(prompt=..., stream=...) -> str:
    if ...: raise EOFError  # os.setsid(); sys.stdin = sys.stderr = io.StringIO(); getpass.getpass("")
