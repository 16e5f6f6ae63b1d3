// Turns places in the bundles of dist/ back into places in the source. A source map is read only when a
// trace is logged. With Node's --enable-source-maps, every start would pay for reading them all.
import { readFileSync } from 'node:fs';
import type { SourceMap, SourceMapPayload } from 'node:module';
import { fileURLToPath } from 'node:url';
import { errorMessage } from '../errors.ts';

const PLACE = /(file:\/\/\S+|(?<=\(|at )\/.+):(\d+):(\d+)(?=\)?$)/gm;

function readSourceMap(script: string): SourceMap | undefined {
  try {
    const path = script.startsWith('file:') ? fileURLToPath(script) : script;
    const payload = JSON.parse(readFileSync(`${path}.map`, 'utf8')) as SourceMapPayload;
    return new (process.getBuiltinModule('node:module').SourceMap)(payload);
  } catch {
    return undefined;
  }
}

/** Anything thrown, on one line, with its stack. A place that has no readable source map stays as it is. */
export function describeCrash(error: unknown): string {
  const stack = (error instanceof Error ? error.stack : undefined) ?? errorMessage(error);
  const maps = new Map<string, SourceMap | undefined>();
  const inSource = (place: string, script: string, line: string, column: string): string => {
    if (!maps.has(script)) maps.set(script, readSourceMap(script));
    const origin = maps.get(script)?.findOrigin(Number(line), Number(column));
    if (!origin || !('fileName' in origin)) return place;
    return `${origin.fileName.replace(/^(\.\.\/)+/, '')}:${origin.lineNumber}`;
  };
  return stack.replace(PLACE, inSource).replace(/\n\s*/g, ' ');
}
