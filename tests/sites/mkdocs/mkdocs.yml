site_name: Logic programming
theme:
  name: mkdocs
  # It would be fetched from another host.
  highlightjs: false
extra_javascript:
  - path: sltnf/embed.js
    type: module
