// The page shows what the manual's example logs, and then what the worker answers.
console.log = (text) =>
  document.body.append(Object.assign(document.createElement('p'), { textContent: text }));
await import('./example.mjs');

const worker = new Worker(new URL('./worker.mjs', import.meta.url), { type: 'module' });
worker.onmessage = ({ data }) => console.log(`worker: ${data}`);
