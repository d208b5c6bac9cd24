# Paths by the names of their routes.

@amends
class Router:
    def url_path_for(self, name, /, **path_params) -> str:
        if is_constant(name) and not path_params:
            if rarely: raise NoMatchFound  # starlette.routing.Router().url_path_for("missing")
        elif locally: raise NoMatchFound  # starlette.routing.Router().url_path_for("missing", a=1)
