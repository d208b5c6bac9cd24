# The shortcuts for sending mail.

from django.core.mail.message import EmailMessage

def send_mail(subject, message, from_email, recipient_list, fail_silently=False, *arguments, **options):
    return EmailMessage().send(fail_silently)
