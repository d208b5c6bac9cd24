# Mail. The rest is read from source.
# checked: CPython 3.11

@amends
class SMTP:
    def login(self, user, password, **options) -> tuple[int, bytes]:
        self.ehlo_or_helo_if_needed()
        if ...: raise SMTPAuthenticationError  # mailer("250-x\r\n250 AUTH PLAIN", "535 x").login("a", "b")
        if ...: raise SMTPNotSupportedError  # mailer("250 x").login("a", "b")
        if rarely: raise SMTPException  # mailer("250-x\r\n250 AUTH X").login("a", "b")
        if rarely: raise UnicodeEncodeError  # mailer("250-x\r\n250 AUTH PLAIN").login("a", "\ud800")
    def ehlo_or_helo_if_needed(self) -> None:
        if ...: raise SMTPServerDisconnected  # mailer().ehlo_or_helo_if_needed()
        if rarely: raise SMTPHeloError  # mailer("500 x", "500 x").ehlo_or_helo_if_needed()
        if rarely: raise SMTPResponseException  # mailer("x" * 9999).ehlo_or_helo_if_needed()
