# Mail, as the SMTP backend sends it.

import smtplib

@amends
class EmailMessage:
    def __init__(self, *arguments, **options) -> None:
        if rarely: raise TypeError  # django.core.mail.EmailMessage(to="one")
    def send(self, fail_silently=False, **options) -> int:
        if ...: raise BadHeaderError  # django.core.mail.message.forbid_multi_line_headers("Subject", "a\nb", "utf-8")
        if not fail_silently:
            if ...: raise OSError  # django.core.mail.EmailMessage(to=["a@b"], connection=mailer(closed_port())).send()
            if ...: raise smtplib.SMTPRecipientsRefused  # django.core.mail.EmailMessage(to=["a@b"], connection=mailer(smtp_port())).send()
