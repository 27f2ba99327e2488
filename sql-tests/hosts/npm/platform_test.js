// Run where the package has no binary of its own, beside stand-ins for the platform packages but
// that of linux-aarch64.
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');

const LIBRARY = path.dirname(require.resolve('sqlite-algt'));

/** A fresh copy of the package, which takes this machine for another. */
function packageOn(platform, arch, header = {}) {
  Object.defineProperties(process, { platform: { value: platform }, arch: { value: arch } });
  process.report.getReport = () => ({ header });
  delete require.cache[path.join(LIBRARY, 'loader.js')];
  delete require.cache[path.join(LIBRARY, 'index.js')];
  return require('sqlite-algt');
}

const GLIBC = { glibcVersionRuntime: '2.36' };

test('each platform finds its own binary', () => {
  for (const [machine, binary] of [
    [['linux', 'x64', GLIBC], 'linux-x86_64/algt.so'],
    [['linux', 'x64'], 'linux-musl-x86_64/algt.so'],
    [['win32', 'x64'], 'windows-x86_64/algt.dll'],
    [['darwin', 'arm64'], 'macos-aarch64/algt.dylib'],
  ])
    assert.equal(
      packageOn(...machine).getLoadablePath(),
      path.resolve(`node_modules/sqlite-algt-${binary}`),
    );
});

test('a package that is missing is named', () => {
  assert.throws(
    packageOn('linux', 'arm64', GLIBC).getLoadablePath,
    /needs the package sqlite-algt-linux-aarch64: install it/,
  );
});

test('a platform with no binary can still read and write values', () => {
  const { getLoadablePath, encode, decodeDecimal } = packageOn('linux', 'arm64');
  assert.throws(getLoadablePath, /no binary for linux-musl-arm64: build/);
  assert.equal(decodeDecimal(encode('1/8')), '0.125');
});
