// Prints a line for each command in package.json: its name, its file, and its section of the manual.
import { readFileSync } from 'node:fs';

const { bin } = JSON.parse(readFileSync('package.json', 'utf8'));
for (const [name, file] of Object.entries(bin)) console.log(`${name} ${file} ${name === 'LCDd' ? 8 : 1}`);
