# A parameter is what its annotation says. Its dependencies have run before the function starts.

def Depends(*arguments, **options):
    return anything()
Security = Path = Query = Header = Cookie = Body = Form = File = Depends
