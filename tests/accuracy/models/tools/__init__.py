"""What triggers may use: `common` and `servers` for all, and `for_NAME` for the models of the top package NAME."""
