# SSH. A thread runs the protocol, and hands its failures over.
# checked: paramiko 5.1.0, paramiko 4.0.0, paramiko 3.5.1
