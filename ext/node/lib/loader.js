// Finds the extension's binary, and loads it into a connection.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { PLATFORMS, currentPlatform } = require('./platforms.js');

/** A package that was built from source holds its own binary. */
const OWN_BINARY = path.join(__dirname, '..', 'build', 'algt.so');
const FROM_SOURCE = 'build sqlite-algt from its source with `make npm`';

/** @type {string | undefined} */
let loadablePath;

function findBinary() {
  if (fs.existsSync(OWN_BINARY)) return OWN_BINARY;
  const platform = currentPlatform();
  const prebuilt = PLATFORMS.get(platform);
  if (!prebuilt) throw new Error(`sqlite-algt has no binary for ${platform}: ${FROM_SOURCE}`);
  try {
    return require.resolve(`${prebuilt.name}/${prebuilt.file}`);
  } catch (cause) {
    throw new Error(
      `sqlite-algt needs the package ${prebuilt.name}: install it, or ${FROM_SOURCE}`,
      { cause },
    );
  }
}

function getLoadablePath() {
  return (loadablePath ??= findBinary());
}

/** @param {import('sqlite-algt').Connection} db */
function load(db) {
  if (typeof db?.loadExtension !== 'function' || typeof db.prepare !== 'function')
    throw new TypeError('load: needs a connection of better-sqlite3, libsql or node:sqlite');
  try {
    db.loadExtension(getLoadablePath());
  } catch (cause) {
    if (cause instanceof Error && cause.message === 'extension loading is not allowed')
      throw new Error('load: open the database with {allowExtension: true}', { cause });
    throw cause;
  }
}

/** @param {import('sqlite-algt').Connection} db */
function hasExtension(db) {
  try {
    return db.prepare('SELECT algt_version()').all().length > 0;
  } catch {
    return false;
  }
}

module.exports = { load, getLoadablePath, hasExtension };
