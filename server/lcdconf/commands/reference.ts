import { type KeySpec, isCurrent } from '../../../shared/config/schema.ts';
import { describeAllowed } from '../../../shared/config/values.ts';
import { FILE_KEY } from '../../supervision/find-driver.ts';
import { fullHelp } from './describe.ts';
import { defaultText } from '../reading/keys.ts';
import type { KnownSection } from '../reading/sections.ts';

const INTRODUCTION = `<!-- Generated from the schemas by \`npm run docs\`. Edit those, not this page. -->

# Configuration reference

Every key of LCDd.conf, by section. [Configuration](configuration.md) has the syntax, and
\`lcdconf describe\` ([lcdconf](lcdconf.md)) gives the same text on the command line. A \`*\` in a key's name stands for
the rest of the name.`;

const prose = (text: string): string => text.replace(/[\\|*<`[]/g, '\\$&');

function table(keys: readonly (readonly [string, KeySpec])[]): string {
  const rows = keys.map(([name, spec]) => {
    const fallback = defaultText(spec);
    const code = fallback ? `\`${fallback.replaceAll('|', '\\|')}\`` : '';
    return `| \`${name}\` | ${prose(describeAllowed(spec))} | ${code} | ${prose(fullHelp(spec))} |`;
  });
  return ['| Key | Values | Default | Meaning |', '| --- | --- | --- | --- |', ...rows].join('\n');
}

function sectionText({ name, schema }: KnownSection): string[] {
  const keys = Object.entries(schema.keys).filter(([, spec]) => spec !== FILE_KEY);
  const retired = keys.filter(([, spec]) => !isCurrent(spec));
  return [
    `## [${name}]`,
    prose(schema.help),
    table(keys.filter(([, spec]) => isCurrent(spec))),
    ...(retired.length === 0 ? [] : ["Keys of LCDproc's that have no effect:"]),
    retired.map(([key, spec]) => `- \`${key}\`: ${prose(fullHelp(spec))}`).join('\n'),
  ];
}

/** The Markdown of docs/owners/config-reference.md. */
export function referencePage(sections: readonly KnownSection[]): string {
  const blocks = [
    INTRODUCTION,
    sections.map(({ name }) => `[${name}](#${name.toLowerCase()})`).join(' · '),
    ...sections.flatMap(sectionText),
    "## Every driver's section",
    table([['File', FILE_KEY]]),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
