'use strict';

const { load, getLoadablePath } = require('./loader.js');
const { encode, decode, decodeBigInt, decodeDecimal } = require('./values.js');

/** @type {typeof import('sqlite-algt')} */
module.exports = { load, getLoadablePath, encode, decode, decodeBigInt, decodeDecimal };
