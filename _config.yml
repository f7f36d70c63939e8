title: Smiles and Mirrors
author: the authors of Smiles and Mirrors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [.venv, .git, book/notebooks, student, docs, lectures_py, tests, benchmarks, README.md, CHANGELOG.md, ".*_cache"]

execute:
  execute_notebooks: cache  # which lectures_py/publish/site/execution.py fills
  stderr_output: error

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

bibtex_bibfiles: [book/references.bib]

# Where the book is published: see docs/publishing.md.
html:
  baseurl: ""  # or LECTURES_PY_SITE_URL

repository:
  url: ""  # or LECTURES_PY_REPOSITORY_URL
  branch: main

launch_buttons:
  jupyterhub_url: ""  # or LECTURES_PY_JUPYTERHUB_URL

sphinx:
  extra_extensions:
    - sphinx_proof
    - sphinx_exercise
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx.ext.viewcode
    - lectures_py.publish.site.extension
  recursive_update: true
  config:
    project: Smiles and Mirrors
    pyodide_url: ""  # or LECTURES_PY_PYODIDE_URL; empty for the official distribution
    language: en
    nb_merge_streams: true
    nb_ipywidgets_js: {}
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    autodoc_typehints: none
    autodoc_member_order: bysource
    add_module_names: false
    napoleon_use_param: false  # arguments that share a description stay together
    napoleon_use_rtype: false
    napoleon_custom_sections: [[Attributes, params_style]]
    default_role: literal  # a docstring puts code between single backticks
    bibtex_default_style: book  # both are in lectures_py/publish/citations.py
    bibtex_reference_style: book
    bibtex_cite_id: cite-{key}
    math_eqref_format: "({number})"
    numfig_format:
      figure: Figure %s
    html_show_copyright: false
    html_context:
      default_mode: auto
    html_theme_options:
      logo:
        text: Smiles and Mirrors
        alt_text: ""
      navbar_persistent: []  # the sidebar already has the search box
      use_fullscreen_button: false
      back_to_top_button: false  # on a phone it covers the sliders
      footer_content_items: []
      pygments_light_style: github-light-high-contrast
      pygments_dark_style: github-dark-high-contrast
