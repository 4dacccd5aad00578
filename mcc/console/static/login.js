import { asFailure, byId, find, post } from "./api.js";

const form = byId("login", HTMLFormElement);

/** The page that sent us here, if it is one of ours. */
function destination() {
  try {
    const next = new URL(new URLSearchParams(location.search).get("next") ?? "/", location.origin);
    return next.origin === location.origin ? next.href : "/";
  } catch {
    return "/";
  }
}

if (new URLSearchParams(location.search).has("expired")) {
  byId("problem").textContent = "That sign-in link is used up or has expired.";
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  try {
    await post("/login", Object.fromEntries(new FormData(form)));
    location.assign(destination());
  } catch (error) {
    byId("problem").textContent = asFailure(error).message;
    find(form, "[name=password]", HTMLInputElement).select();
  }
});
