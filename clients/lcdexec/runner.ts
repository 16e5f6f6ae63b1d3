import { type StdioOptions, spawn } from 'node:child_process';
import { fileProblem } from '../../shared/errors.ts';
import type { Report } from '../../shared/log/logger.ts';
import type { Client, WidgetSpec } from '../library/index.ts';
import type { RunCommand } from './build-menu.ts';
import type { MenuCommand } from './menu-file.ts';
import type { ParameterValue } from './parameters.ts';

// A stuck key must not fill the machine with processes.
const MAX_RUNNING = 32;
const FEEDBACK_MS = 6000;

interface Outcome {
  /** Fits 16 columns. */
  readonly summary: string;
  readonly failed: boolean;
  /** For the log. */
  readonly detail?: string;
}

export interface RunnerOptions {
  readonly client: Client;
  readonly report: Report;
  readonly shell: string;
  readonly stdio: StdioOptions;
}

function outcomeOf(status: number | null, signal: string | null): Outcome {
  if (status === 0) return { summary: 'succeeded', failed: false };
  return { summary: signal ? `killed: ${signal}` : `failed: code ${String(status)}`, failed: true };
}

function showFeedback(client: Client, title: string, { summary }: Outcome, seconds: number): void {
  const row = (y: number, text: string): WidgetSpec => ({ type: 'string', x: 1, y, text });
  const { height } = client.display;
  const widgets: WidgetSpec[] = [];
  if (height > 1) widgets.push(height > 2 ? { type: 'title', text: title } : row(1, title));
  widgets.push(row(Math.min(height, 2), summary));
  if (height > 2) widgets.push(row(3, `after ${seconds} s`));
  const options = { name: title, priority: 'alert', heartbeat: 'off', removeAfterMs: FEEDBACK_MS } as const;
  void client.addScreen(options).draw(widgets);
}

/** Runs commands in the shell. Parameters go in the environment, so no value can become part of a command. */
export function commandRunner({ client, report, shell, stdio }: RunnerOptions): RunCommand {
  let running = 0;

  async function execute(
    { exec }: MenuCommand,
    values: ReadonlyMap<string, ParameterValue>,
  ): Promise<Outcome> {
    const env = { ...process.env };
    for (const [name, value] of values) {
      if ('mustBe' in value)
        return { summary: 'not started', failed: true, detail: `${name} must be ${value.mustBe}` };
      env[name] = value.text;
    }
    if (running >= MAX_RUNNING) {
      return { summary: 'not started', failed: true, detail: `${MAX_RUNNING} commands are still running` };
    }
    running++;
    try {
      return await new Promise((resolve, reject) => {
        spawn(shell, ['-c', exec], { env, stdio })
          .on('error', reject)
          .on('exit', (status, signal) => resolve(outcomeOf(status, signal)));
      });
    } catch (error) {
      return { summary: 'not started', failed: true, detail: `cannot run ${shell}: ${fileProblem(error)}` };
    } finally {
      running--;
    }
  }

  return (command, values) => {
    const start = performance.now();
    report('notice', `running "${command.title}"`);
    void execute(command, values).then((outcome) => {
      const detail = outcome.detail === undefined ? '' : `: ${outcome.detail}`;
      report(outcome.failed ? 'warning' : 'info', `"${command.title}" ${outcome.summary}${detail}`);
      const seconds = Math.round((performance.now() - start) / 1000);
      if (command.feedback) showFeedback(client, command.title, outcome, seconds);
    });
  };
}
