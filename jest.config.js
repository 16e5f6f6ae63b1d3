import { existsSync } from 'node:fs';

// Tests named *.data.test.ts read other people's files, which are not part of the project.
const hasData = existsSync(new URL('../shared/data', import.meta.url));
const leavesOutData = !hasData && !process.env.CI;
if (leavesOutData && process.argv.includes('interop')) {
  console.warn('The *.data.test.ts tests are left out, because ../shared/data is missing.');
}

const common = {
  testEnvironment: 'node',
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^lcdproc-ts/driver$': '<rootDir>/drivers/kit/index.ts' },
  modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/release/'],
  transform: {
    '\\.ts$': [
      '@swc/jest',
      {
        jsc: {
          parser: { syntax: 'typescript' },
          target: 'es2022',
          experimental: { keepImportAttributes: true },
        },
      },
    ],
  },
};

export default {
  // Tests wait on conditions; this only ends one whose condition never comes.
  testTimeout: 60_000,
  // Code that tests run only as a built command does not count, so the true figure is higher.
  coverageProvider: 'v8',
  collectCoverageFrom: ['{server,shared,drivers,clients}/**/*.ts', '!drivers/web/page/**'],
  coverageReporters: ['text-summary', 'json-summary', 'html'],
  projects: [
    {
      ...common,
      displayName: 'unit',
      testMatch: ['<rootDir>/tests/**/*.test.ts'],
      testPathIgnorePatterns: ['<rootDir>/tests/(interop|packages)/'],
    },
    {
      ...common,
      displayName: 'interop',
      testMatch: ['<rootDir>/tests/interop/**/*.test.ts'],
      testPathIgnorePatterns: leavesOutData ? ['\\.data\\.test\\.ts$'] : [],
    },
    { ...common, displayName: 'packages', testMatch: ['<rootDir>/tests/packages/**/*.test.ts'] },
  ],
};
