// What all parts of the page share. Text only ever goes in as text.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function shape(tag, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function say(id, text) {
  Object.assign(byId(id), { textContent: text ?? "", hidden: !text });
}

// Gives the server's answer, which has `error` and `status` if there is none.
export async function ask(path, question) {
  const sent = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(question) };
  try {
    const response = await fetch(path, question ? sent : {});
    return { ...(await response.json()), status: response.status };
  } catch {
    return { error: "symtruss view has ended, so the file is no longer followed.", status: 0 };
  }
}
