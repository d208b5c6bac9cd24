# Only `engine="numba"` comes here.

from pandas.errors import NumbaUtilError

def prepare_function_arguments(*arguments, **options) -> tuple:
    if rarely: raise NumbaUtilError  # pandas.core.util.numba_.prepare_function_arguments(lambda a, *, b: 0, (), {"b": 1}, num_required_args=1)
