// What a process uses, from Linux's /proc.
import { readFileSync, readdirSync } from 'node:fs';

const statusField = (file: string, name: string) =>
  Number(new RegExp(`^${name}:\\s*(\\d+)`, 'm').exec(readFileSync(file, 'utf8'))![1]);

const overThreads = (pid: number, read: (folder: string) => number) =>
  readdirSync(`/proc/${pid}/task`).reduce((sum, thread) => sum + read(`/proc/${pid}/task/${thread}`), 0);

export const cpuMs = (pid: number) =>
  overThreads(pid, (folder) => Number(readFileSync(`${folder}/schedstat`, 'utf8').split(' ')[0])) / 1e6;

export const wakeUps = (pid: number) =>
  overThreads(pid, (folder) => statusField(`${folder}/status`, 'voluntary_ctxt_switches'));

export const residentMb = (pid: number) => (statusField(`/proc/${pid}/status`, 'VmRSS') * 1024) / 1e6;
export const peakResidentMb = (pid: number) => (statusField(`/proc/${pid}/status`, 'VmHWM') * 1024) / 1e6;
/** Memory that processes share is divided among them. */
export const proportionalMb = (pid: number) => (statusField(`/proc/${pid}/smaps_rollup`, 'Pss') * 1024) / 1e6;
export const openFiles = (pid: number) => readdirSync(`/proc/${pid}/fd`).length;

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]!;
