site_name: Logic programming
site_dir: material
theme:
  name: material
  # They would be fetched from another host.
  font: false
markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences:
      custom_fences:
        - name: sltnf
          class: sltnf
          format: !!python/name:pymdownx.superfences.fence_code_format
extra_javascript:
  - path: sltnf/embed.js
    type: module
