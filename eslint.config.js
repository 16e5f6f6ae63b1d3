import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { importX } from 'eslint-plugin-import-x';
import tseslint from 'typescript-eslint';

const LAYERS = ['server', 'drivers', 'clients'];

/** Each list names folders from the bottom up. A folder may not import from one that comes after it. */
const STACKS = {
  server: ['screens', 'render', 'menu', 'input', 'protocol', 'daemon'],
  'server/lcdconf': ['reading', 'checking', 'editing', 'display-test', 'wizard', 'commands'],
};

/** Each layer may use `shared`, and none may use another. */
const layerZones = ['shared', ...LAYERS].map((folder) => ({
  target: folder,
  from: [...LAYERS, 'tests'].filter((other) => other !== folder),
  message: `${folder} may import only itself and shared.`,
}));

const stackZones = Object.entries(STACKS).flatMap(([parent, folders]) =>
  folders.slice(0, -1).map((folder, index) => ({
    target: `${parent}/${folder}`,
    from: folders.slice(index + 1).map((above) => `${parent}/${above}`),
    message: `Imports in ${parent} point one way: ${folders.toReversed().join(' > ')}.`,
  })),
);

/** An outside author starts from a copy of one of these, so they may use only what is public. */
const PUBLIC_KIT_DRIVERS = '{text,MtxOrb,asustor-lcm,oled,framebuffer,qnap}';

const onlyPublicKit = (files, forbidden) => ({
  files: [files],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ regex: forbidden, message: "This driver may import only 'lcdproc-ts/driver'." }] },
    ],
  },
});

export default defineConfig(
  { ignores: ['dist', 'coverage', 'build', 'release'] },
  js.configs.recommended,
  { rules: { 'no-control-regex': 'off', eqeqeq: 'error' } },
  {
    files: ['{shared,server,drivers,clients}/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: { 'import-x/extensions': ['.ts'] },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones: [...layerZones, ...stackZones] }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/no-unnecessary-condition': ['error', { allowConstantLoopConditions: true }],
      // It refuses the libraries whose types describe a class by an interface, winston and node:net among them.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      // One code point is one cell, so spreading a string is what we mean.
      '@typescript-eslint/no-misused-spread': ['error', { allow: ['string'] }],
      'no-restricted-syntax': [
        'error',
        { selector: 'Program > VariableDeclaration[kind="let"]', message: 'No module-level mutable state.' },
      ],
    },
  },
  onlyPublicKit(`drivers/${PUBLIC_KIT_DRIVERS}.ts`, '^\\.'),
  onlyPublicKit(`drivers/${PUBLIC_KIT_DRIVERS}/**/*.ts`, '^\\.\\./'),
  { files: ['tests/**/*.ts'], extends: [tseslint.configs.recommended] },
  // The type checker knows Node's globals; this rule does not.
  { files: ['**/*.{js,mjs}'], rules: { 'no-undef': 'off' } },
);
