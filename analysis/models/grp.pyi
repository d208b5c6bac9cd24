# The group database.

def getgrnam(name):
    if ...: raise KeyError  # grp.getgrnam("no such group")
def getgrgid(id):
    if ...: raise KeyError  # grp.getgrgid(2**31 - 3)
