// What JupyterLite loads first of a prebuilt extension: a container that hands over its plugins.
"use strict";

{
  const plugins = import(new URL("plugins.js", document.currentScript.src));
  let shared;
  // One of Jupyter's own packages, by the name that a bundled extension would import.
  const library = async (name) => (await Object.values(shared[name])[0].get())();
  (window._JUPYTERLAB ??= {})["smiles-and-mirrors"] = {
    init: (scope) => void (shared = scope),
    async get() {
      const made = await (await plugins).default(library);
      return () => made;
    },
  };
}
