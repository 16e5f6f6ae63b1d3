import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const LAYERS = ['server', 'drivers', 'clients'];

/** Imports point one way: each layer may use `shared`, and none may use another. */
const importsOf = (folder) => ({
  files: [`${folder}/**/*.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [...LAYERS, 'tests']
          .filter((other) => other !== folder)
          .map((other) => ({
            regex: `^(\\.\\./)+${other}/`,
            message: `${folder} may not import ${other}.`,
          })),
      },
    ],
  },
});

export default defineConfig(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  { rules: { 'no-control-regex': 'off', eqeqeq: 'error' } },
  {
    files: ['{shared,server,drivers,clients}/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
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
  ['shared', ...LAYERS].map(importsOf),
  { files: ['tests/**/*.ts'], extends: [tseslint.configs.recommended] },
  // The type checker knows Node's globals; this rule does not.
  { files: ['**/*.{js,mjs}'], rules: { 'no-undef': 'off' } },
);
