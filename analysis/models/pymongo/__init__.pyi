# MongoDB. A client connects when it is first used, and a cursor when it is iterated.
# checked: pymongo 4.20.3
