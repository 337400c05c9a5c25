# conda env create --file environment.yml
name: fuelecon-audit
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - pango
  - weasyprint>=68
  - pip
  - pip:
      - .
