# SSH. A thread runs the protocol, and hands its failures over.
# checked: paramiko 5.1.0
