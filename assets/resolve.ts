import { element, required } from "./common/dom";
import { ask, messageOf, searchURL } from "./common/site";

async function resolve(id: string, status: HTMLElement): Promise<void> {
  status.textContent = "Looking it up…";
  try {
    const response = await ask(`resolve?${new URLSearchParams({ id })}`);
    const text = (await response.text()).trim();
    if (response.status === 302) {
      location.replace(text);
      return;
    }
    status.replaceChildren(
      `${text} `,
      element("a", { href: searchURL(id.split("::")[0]?.split(":").pop() ?? "") }, "Search for its name"),
    );
  } catch (error) {
    status.textContent = messageOf(error);
  }
  status.className = "notice error";
}

const id = new URLSearchParams(location.search).get("id")?.trim();
if (id) {
  required("input[name=id]", HTMLInputElement).value = id;
  void resolve(id, required("#status", HTMLElement));
}
