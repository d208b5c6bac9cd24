# Searching a tree. A function that is given as a filter is called with each tag.

from soupsieve import SelectorSyntaxError

@amends
class Tag:
    def __getitem__(self, key) -> str:
        if ...: raise KeyError  # bs4.BeautifulSoup("<a>", "html.parser").a["b"]
    def get(self, key, default=None) -> str: ...
    def find(self, name=None, *arguments, **filters) -> Tag | None:
        if not isinstance(name, (str, list, tuple)) and not is_constant(name):
            name(self)
    def find_all(self, name=None, *arguments, **filters) -> list[Tag]:
        self.find(name)
    def select_one(self, selector, *arguments, **options) -> Tag | None:
        if not is_constant(selector):
            if ...: raise SelectorSyntaxError  # bs4.BeautifulSoup("", "html.parser").select("[")
        if rarely: raise SelectorSyntaxError  # bs4.BeautifulSoup("", "html.parser").select("[")
        if rarely: raise NotImplementedError  # bs4.BeautifulSoup("", "html.parser").select("@page")
    def select(self, selector, *arguments, **options) -> list[Tag]:
        self.select_one(selector)
    def get_text(self, *arguments, **options) -> str: ...
    text: str
