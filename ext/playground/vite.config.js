// `make playground` copies this folder into the build, and puts the plug-in in `plugin` beside it.
export default {
  base: './',
  publicDir: false,
  logLevel: 'warn',
  resolve: { alias: { 'sqlite-algt/wasm': '/plugin/index.mjs' } },
  worker: { format: 'es' },
  build: { license: { fileName: 'licenses.txt' }, emptyOutDir: true },
};
