# The user database.

def getpwnam(name):
    if ...: raise KeyError  # pwd.getpwnam("no such user")
def getpwuid(uidobj):
    if ...: raise KeyError  # pwd.getpwuid(-2)
