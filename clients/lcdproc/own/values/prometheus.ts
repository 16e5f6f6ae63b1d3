import { Mistake } from '../mistake.ts';

export interface MetricSelector {
  readonly name: string;
  readonly labels: ReadonlyMap<string, string>;
}

const NAME = /^[a-zA-Z_:][\w:]*/;

/** Reads the `{a="b",c="d"}` that `text` may start with. Undefined if it is malformed. */
function readLabels(text: string): { labels: Map<string, string>; rest: string } | undefined {
  const labels = new Map<string, string>();
  if (!text.startsWith('{')) return { labels, rest: text };
  const pair = /\s*(\w+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|'([^']*)')\s*(?:,|(?=\}))/sy;
  let end = (pair.lastIndex = 1);
  for (let match = pair.exec(text); match; match = pair.exec(text)) {
    const [, label = '', escaped = '', singleQuoted] = match;
    labels.set(label, singleQuoted ?? escaped.replace(/\\(["\\n])/g, (_, c: string) => c.replace('n', '\n')));
    end = pair.lastIndex;
  }
  const rest = text.slice(end).trimStart();
  return rest.startsWith('}') ? { labels, rest: rest.slice(1) } : undefined;
}

/** Throws a Mistake. */
export function parseSelector(text: string): MetricSelector {
  const name = NAME.exec(text.trim())?.[0];
  const parsed = name === undefined ? undefined : readLabels(text.trim().slice(name.length).trimStart());
  if (name === undefined || parsed?.rest !== '') {
    throw new Mistake(`must look like node_load1 or fan{id="b"}, and not like ${text}`);
  }
  return { name, labels: parsed.labels };
}

// Longer lines are no samples, and would take the label pattern past its stack.
const LONGEST_LINE = 65_536;

/** The sample with just the selector's labels, or else the first that has them among others. */
export function findSample(text: string, selector: MetricSelector): string | undefined {
  let first: string | undefined;
  for (const [, line = ''] of text.matchAll(new RegExp(`^[ \\t]*${selector.name}([ \\t{][^\\n]*)`, 'gm'))) {
    const sample = line.length > LONGEST_LINE ? undefined : readLabels(line.trimStart());
    const value = /\S+/.exec(sample?.rest ?? '')?.[0];
    if (!sample || value === undefined) continue;
    // To Prometheus, a missing label and an empty one are the same.
    if ([...selector.labels].some(([label, wanted]) => (sample.labels.get(label) ?? '') !== wanted)) continue;
    if (sample.labels.size === selector.labels.size) return value;
    first ??= value;
  }
  return first;
}
