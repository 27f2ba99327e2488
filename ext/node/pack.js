// node pack.js FOLDER [--binary FILE] [--wasm FOLDER] writes FOLDER/sqlite-algt-VERSION.tgz.
//
// Given a binary, the package holds it. Otherwise it depends on the platforms' packages. The
// WebAssembly folder is the one that `make wasm` fills.
'use strict';

const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { PLATFORMS } = require('./lib/platforms.js');

/** @param {string} name */
const source = (name) => path.join(__dirname, name);

/** @param {boolean} hasBinary */
function manifest(hasBinary) {
  const header = fs.readFileSync(source('../algt.h'), 'utf8');
  const version = /SQLITE_ALGT_VERSION "(.+)"/.exec(header)?.[1];
  const needs = hasBinary
    ? { os: [process.platform], cpu: [process.arch] }
    : {
        optionalDependencies: Object.fromEntries(
          [...PLATFORMS.values()].map(({ name }) => [name, version]),
        ),
      };
  const inCheckout = JSON.parse(fs.readFileSync(source('package.json'), 'utf8'));
  return { ...inCheckout, version, scripts: undefined, ...needs };
}

const {
  positionals: [folder],
  values: { binary, wasm },
} = parseArgs({
  allowPositionals: true,
  options: { binary: { type: 'string' }, wasm: { type: 'string' } },
});
const stage = fs.mkdtempSync(path.join(os.tmpdir(), 'sqlite-algt-'));
try {
  for (const name of ['README.md', 'lib'])
    fs.cpSync(source(name), path.join(stage, name), { recursive: true });
  if (binary) fs.cpSync(binary, path.join(stage, 'build/algt.so'));
  if (wasm) fs.cpSync(wasm, path.join(stage, 'build/wasm'), { recursive: true });
  fs.writeFileSync(path.join(stage, 'package.json'), JSON.stringify(manifest(!!binary), null, 2));
  fs.mkdirSync(folder, { recursive: true });
  execFileSync('npm', ['pack', '--offline', '--loglevel=error', stage], { cwd: folder });
} finally {
  fs.rmSync(stage, { recursive: true });
}
