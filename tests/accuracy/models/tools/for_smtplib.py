"""A stand-in for a mail server."""

import smtplib

from .servers import HOST, scripted_port


def mailer(*replies: str) -> smtplib.SMTP:
    port = scripted_port(*(f"{it}\r\n".encode() for it in replies), greeting=b"220 x\r\n")
    return smtplib.SMTP(HOST, port, "localhost")
