/**
 * Says why the page cannot start. It is a classic script in old syntax, so that it runs where the page's module does
 * not: in an old browser, from disk, and in a sandboxed frame.
 */
/* global document, window, location, CSS */

(function () {
  var app = document.getElementById("app");

  function refuse(sentence, offerFile) {
    var paragraph = document.createElement("p");
    paragraph.className = "splash";
    paragraph.setAttribute("role", "alert");
    paragraph.textContent = sentence;
    if (offerFile) {
      var link = document.createElement("a");
      link.href = "nabla.html" + location.hash;
      link.textContent = "Open nabla.html instead.";
      paragraph.appendChild(link);
    }
    app.textContent = "";
    app.appendChild(paragraph);
    app.setAttribute("data-refused", "");
  }

  // Each browser gained one of these in the version that the page needs.
  var isRecent = window.WebAssembly && [].toSorted && CSS.supports("selector(:has(a))");
  if (!isRecent) {
    return refuse("This browser is too old for Nabla, which needs Safari 16, Chrome 110, Firefox 121 or later.");
  }

  window.addEventListener("load", function () {
    if (app.hasAttribute("data-started")) return;
    if (location.protocol === "file:") refuse("A browser does not run this page from disk. ", true);
    else if (window.origin === "null") refuse("A browser does not run this page in a sandboxed frame. ", true);
    else refuse("The page's script could not be loaded. ", true);
  });
})();
