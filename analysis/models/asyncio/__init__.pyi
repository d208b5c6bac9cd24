def run(main, **options):
    return await main
