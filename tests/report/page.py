import json
from html.parser import HTMLParser


class Page(HTMLParser):
    """A report as a browser would take it."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.text, self.figures = [], [], "", []
        self._within = None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.links += [value for name, value in attrs if name in ("src", "href")]
        self._within = dict(attrs).get("type", tag)

    def handle_endtag(self, tag):
        self._within = None

    def handle_data(self, data):
        if self._within == "application/json":
            self.figures.append(json.loads(data))
        elif self._within not in ("script", "style"):
            self.text += f" {data}"
