'use strict';

/** The package that holds each platform's binary, by Node's names for system and processor. */
const PLATFORMS = new Map([
  ['linux-x64', { name: 'sqlite-algt-linux-x86_64', file: 'algt.so' }],
  ['linux-arm64', { name: 'sqlite-algt-linux-aarch64', file: 'algt.so' }],
  ['linux-musl-x64', { name: 'sqlite-algt-linux-musl-x86_64', file: 'algt.so' }],
  ['win32-x64', { name: 'sqlite-algt-windows-x86_64', file: 'algt.dll' }],
  ['darwin-arm64', { name: 'sqlite-algt-macos-aarch64', file: 'algt.dylib' }],
]);

/** Node tells which C library it runs on only in its diagnostic report. */
function hasGlibc() {
  const report = /** @type {NodeJS.ProcessReport & {excludeNetwork?: boolean}} */ (process.report);
  const { excludeNetwork } = report;
  report.excludeNetwork = true; // or it looks up the name of every open socket's peer
  try {
    return 'glibcVersionRuntime' in /** @type {{header: object}} */ (report.getReport()).header;
  } finally {
    report.excludeNetwork = excludeNetwork;
  }
}

function currentPlatform() {
  const musl = process.platform === 'linux' && !hasGlibc();
  return `${process.platform}${musl ? '-musl' : ''}-${process.arch}`;
}

module.exports = { PLATFORMS, currentPlatform };
