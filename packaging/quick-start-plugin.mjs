// An esbuild plug-in that leaves out what every command would load at start and none of them uses.
import { isBuiltin } from 'node:module';

/** CommonJS sources that take the place of these imports. */
const STAND_INS = new Map([
  // yargs measures its help text with it, which is ASCII. The real one loads Unicode's tables.
  ['string-width', 'module.exports = (text) => text.length;'],
  // The index of winston also loads its file and HTTP transports, and with them TLS and zlib.
  [
    'winston',
    `exports.createLogger = require('winston/lib/winston/create-logger.js');
     exports.format = require('logform/format.js');
     exports.transports = { Console: require('winston/lib/winston/transports/console.js') };`,
  ],
  // The debugging output of winston itself, with a library of colour spaces.
  ['@dabh/diagnostics', 'module.exports = () => () => {};'],
  // A copy of Node's streams, which are loaded already.
  ['readable-stream', "module.exports = require('node:stream');"],
  ['readable-stream/lib/_stream_writable.js', "module.exports = require('node:stream').Writable;"],
]);

/** @type {import('esbuild').Plugin} */
export const quickStart = {
  name: 'quick-start',
  setup(build) {
    build.onResolve({ filter: /^[^./]/ }, ({ path, kind }) =>
      STAND_INS.has(path) || (isBuiltin(path) && kind === 'import-statement')
        ? { path, namespace: 'stand-in' }
        : null,
    );
    build.onLoad({ filter: /^/, namespace: 'stand-in' }, ({ path }) => ({
      // To import one of Node's modules loads all its lazy parts; to require it does not.
      contents: STAND_INS.get(path) ?? `module.exports = require('${path}');`,
      resolveDir: 'node_modules/winston',
    }));
  },
};
