import { type Place, type ProblemKind, formatPlace } from '../../../shared/config/problem.ts';
import { escapeControls } from '../../../shared/printable.ts';

const SEVERITIES = {
  syntax: 'error',
  'bad-value': 'error',
  'unknown-driver': 'error',
  'unknown-user': 'error',
  'missing-key': 'error',
  unusable: 'error',
  encoding: 'warning',
  unquoted: 'warning',
  'unknown-key': 'warning',
  'no-effect': 'warning',
  'repeated-key': 'warning',
  unsafe: 'warning',
  doubtful: 'warning',
  note: 'note',
} as const satisfies Record<ProblemKind, string> & Record<string, string>;

/** Something that `check` has to say. */
export interface Finding extends Place {
  readonly kind: keyof typeof SEVERITIES;
  readonly message: string;
}

export function findingAt({ file, line }: Place, kind: Finding['kind'], message: string): Finding {
  return { file, line, kind, message };
}

export const severityOf = ({ kind }: Finding): 'error' | 'warning' | 'note' => SEVERITIES[kind];
export const samePlace = (a: Place, b: Place): boolean => a.file === b.file && a.line === b.line;

export function formatFinding(finding: Finding): string {
  return escapeControls(`${formatPlace(finding)}: ${severityOf(finding)}: ${finding.message}`);
}
