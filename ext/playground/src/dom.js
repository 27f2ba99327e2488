// Building elements. A string becomes a text node, never markup.

/**
 * @param {string} name with `svg:` before it for a part of a drawing
 * @param {Record<string, unknown>} attributes of which a function listens for that event
 * @param {(Node | string)[]} children
 */
export function element(name, attributes = {}, ...children) {
  const node = name.startsWith('svg:')
    ? document.createElementNS('http://www.w3.org/2000/svg', name.slice(4))
    : document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node.addEventListener(key, (event) => value(event));
    else if (value !== undefined) node.setAttribute(key, String(value));
  }
  node.append(...children);
  return node;
}

/** @type {(id: string) => any} */
export const byId = (id) => document.getElementById(id);
