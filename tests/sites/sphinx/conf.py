from pygments.lexers.prolog import PrologLexer
from sphinx.highlighting import lexers

project = "Logic programming"
extensions = ["myst_parser"]
html_static_path = ["_static"]
html_js_files = [("sltnf/embed.js", {"type": "module"})]
exclude_patterns = ["_static"]
# So that Sphinx knows the language, and colours it for a reader without the script.
lexers["sltnf"] = PrologLexer()
