// Sets MathJax up for _typesetter.py, where there is no browser.

var global = globalThis;
var console = { log() {}, warn() {} };
var MathJax = {
  loader: {
    paths: { mathjax: "." },
    load: ["core", "adaptors/liteDOM", "input/tex-full", "output/chtml", "output/chtml/fonts/tex.js", "a11y/assistive-mml"],
    require: (path) => (0, eval)(SOURCES[path]),
  },
  startup: { typeset: false, input: ["tex"] },
  tex: {
    // The first two hide mistakes. The others would let one formula change the next.
    packages: { "[-]": ["noerrors", "noundefined", "newcommand", "require", "autoload"] },
    formatError(input, error) {
      throw error;
    },
  },
  chtml: { fontURL: FONTS, adaptiveCSS: false },
};

function typeset(tex, display) {
  try {
    MathJax.texReset();
    return { html: MathJax.startup.adaptor.outerHTML(MathJax.tex2chtml(tex, { display })) };
  } catch (error) {
    return { error: error.message };
  }
}

function styleSheet() {
  return MathJax.startup.adaptor.textContent(MathJax.chtmlStylesheet());
}
