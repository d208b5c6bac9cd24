# Comparing sequences.

def get_close_matches(word, possibilities, n=3, cutoff=0.6) -> list[str]:
    for _ in possibilities: pass
def unified_diff(a, b, *arguments, **options):
    yield ""
context_diff = ndiff = unified_diff
