# HTTP. With the default retries, a failure to connect or to read ends as `MaxRetryError`.
# checked: urllib3 2.8.1
