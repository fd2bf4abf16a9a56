// A printout holds every list, folded or not.
let folded = [];
addEventListener("beforeprint", () => {
  folded = [...document.querySelectorAll("details:not([open])")];
  for (const list of folded) list.open = true;
});
addEventListener("afterprint", () => {
  for (const list of folded) list.open = false;
});
