// An esbuild plug-in that turns each import of one of Node's own modules into a require(). An import loads
// all the lazy parts of the module too, which slows the start of every command.
import { isBuiltin } from 'node:module';

/** @type {import('esbuild').Plugin} */
export const requireBuiltins = {
  name: 'require-builtins',
  setup(build) {
    build.onResolve({ filter: /^[^./]/ }, ({ path, kind }) =>
      isBuiltin(path) && kind === 'import-statement' ? { path, namespace: 'builtin' } : null,
    );
    build.onLoad({ filter: /^/, namespace: 'builtin' }, ({ path }) => ({
      contents: `module.exports = require('${path}');`,
    }));
  },
};
