"""Where the book is published, and the addresses that follow from that."""

import os
import re
from dataclasses import dataclass
from urllib.parse import quote, urlencode, urlsplit

from lectures_py.publish.contents import STUDENT_NOTEBOOKS

SITE_VARIABLE, REPOSITORY_VARIABLE = "LECTURES_PY_SITE_URL", "LECTURES_PY_REPOSITORY_URL"
HUB_VARIABLE, PYODIDE_VARIABLE = "LECTURES_PY_JUPYTERHUB_URL", "LECTURES_PY_PYODIDE_URL"
DOWNLOADS = "downloads"
HELPER_ARCHIVE = "lectures_py.zip"  # with no version, since a reader's notebook keeps its address
WEB_ADDRESS = re.compile(r"https?://([\w.-]+|\[[\da-fA-F:]+\])(:\d+)?(/[^\s?#]*)?")


@dataclass
class Addresses:
    """The addresses of the site, its repository, a JupyterHub and Pyodide: "" until configured."""

    site: str = ""
    repository: str = ""
    branch: str = "main"
    hub: str = ""
    pyodide: str = ""

    def __post_init__(self) -> None:
        self.site = _checked(f"html.baseurl or {SITE_VARIABLE}", self.site)
        repository = _checked(f"repository.url or {REPOSITORY_VARIABLE}", self.repository)
        self.repository = repository.removesuffix(".git")
        self.branch = str(self.branch or "main")
        self.hub = _checked(f"launch_buttons.jupyterhub_url or {HUB_VARIABLE}", self.hub)
        self.pyodide = _checked(f"pyodide_url or {PYODIDE_VARIABLE}", self.pyodide)

    def overridden(self) -> "Addresses":
        """These addresses, except where the environment gives another."""
        return Addresses(
            os.environ.get(SITE_VARIABLE) or self.site,
            os.environ.get(REPOSITORY_VARIABLE) or self.repository,
            self.branch,
            os.environ.get(HUB_VARIABLE) or self.hub,
            os.environ.get(PYODIDE_VARIABLE) or self.pyodide,
        )

    @property
    def helper(self) -> str:
        """What to give pip: the site's archive, or else the repository. Never a bare name."""
        if self.site:
            return f"{self.site}/{DOWNLOADS}/{HELPER_ARCHIVE}"
        return f"git+{self.repository}@{quote(self.branch)}" if self.repository else ""

    def launchers(self, name: str) -> dict[str, str]:
        """Links that open the repository's student notebook `name`, keyed by service."""
        if not self.repository:
            return {}
        path, branch = quote(f"{STUDENT_NOTEBOOKS}/{name}.ipynb"), quote(self.branch, safe="")
        repository, links = urlsplit(self.repository), {}
        source = f"git/{quote(self.repository, safe='')}"
        if repository.hostname in ("github.com", "www.github.com"):  # all that Colab reads
            source = f"gh{repository.path}"
            colab = f"https://colab.research.google.com/github{repository.path}"
            links["Colab"] = f"{colab}/blob/{branch}/{path}"
        links["Binder"] = f"https://mybinder.org/v2/{source}/{branch}?urlpath=lab/tree/{path}"
        if self.hub:
            links["JupyterHub"] = self.hub_link(f"{STUDENT_NOTEBOOKS}/{name}.ipynb")
        return links

    def hub_link(self, path: str) -> str:
        """An nbgitpuller link that copies the repository to a student's hub and opens `path`."""
        if not (self.hub and self.repository):
            return ""
        folder = self.repository.rpartition("/")[2]
        query = {
            "repo": self.repository,
            "branch": self.branch,
            "urlpath": f"lab/tree/{folder}/{path}",
        }
        return f"{self.hub.removesuffix('/hub')}/hub/user-redirect/git-pull?{urlencode(query)}"


def _checked(setting: str, address: str | None) -> str:
    address = str(address or "").strip().rstrip("/")
    if address and not WEB_ADDRESS.fullmatch(address):
        raise ValueError(
            f"{setting} must be an http(s) address such as https://example.org/book, with no "
            f"space, login, query or fragment, got {re.sub('//.*@', '//...@', address)!r}"
        )
    parts = urlsplit(address)
    return parts._replace(path=quote(parts.path, safe="/%")).geturl()
