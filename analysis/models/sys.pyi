def exit(status=None):
    raise SystemExit  # sys.exit()
