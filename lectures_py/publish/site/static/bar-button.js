// Adds a button to the theme's bar above the page. A script makes it, so without scripts there is none.
"use strict";

function addBarButton(name, icon) {
  const button = Object.assign(document.createElement("button"), { type: "button", title: name });
  button.className = "btn btn-sm lp-bar-button";
  button.innerHTML = `<i class="fa-solid ${icon}" aria-hidden="true"></i><span>${name}</span>`;
  document.querySelector(".article-header-buttons")?.prepend(button);
  return button;
}
