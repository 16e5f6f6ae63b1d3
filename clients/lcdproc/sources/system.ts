import { hostname, release, type } from 'node:os';
import { type Machine, parseSource } from './machine.ts';

export function readHostName(machine: Machine): string {
  return machine.read('/proc/sys/kernel/hostname')?.trim() ?? hostname();
}

/** Such as `Linux 6.1.0-18-amd64` and `Linux 6.1.0`, the longest first. */
export function readKernelNames(machine: Machine): string[] {
  const version = machine.read('/proc/sys/kernel/osrelease')?.trim() ?? release();
  return [version, version.replace(/[^\d.].*/, '')].map((text) => `${type()} ${text}`);
}

/** Names of the distribution, the longest first. None without an os-release file. */
export async function readSystemNames(machine: Machine): Promise<string[]> {
  const text = machine.read('/etc/os-release') ?? machine.read('/usr/lib/os-release');
  if (text === undefined) return [];
  const { default: ini } = await import('ini');
  const fields: Record<string, unknown> = ini.parse(text);
  // ini gives a number for a version in single quotes.
  const field = (key: string): string => {
    const value = fields[key];
    return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
  };
  const [name, version] = [field('NAME'), field('VERSION_ID')];
  const short = name.replace(/ (GNU\/)?Linux\b/, '');
  return [field('PRETTY_NAME'), `${name} ${version}`, `${short} ${version}`, short]
    .map((candidate) => candidate.trim())
    .filter((candidate) => candidate !== '');
}

export function readUptimeSeconds(machine: Machine): number {
  return parseSource(machine, '/proc/uptime', (text) => (/^\d/.test(text) ? parseFloat(text) : undefined));
}

/** Over 1, 5 and 15 minutes. */
export function readLoad(machine: Machine): [number, number, number] {
  return parseSource(machine, '/proc/loadavg', (text) => {
    const match = /^(\d+\.\d+) (\d+\.\d+) (\d+\.\d+)/.exec(text);
    return match ? [Number(match[1]), Number(match[2]), Number(match[3])] : undefined;
  });
}
