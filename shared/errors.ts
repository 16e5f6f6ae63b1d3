import { inspect } from 'node:util';

/** A mistake that the user can mend and that retrying cannot: bad settings, an unknown name. */
export class ConfigError extends Error {
  readonly code = 'ERR_LCD_CONFIG';
}

/** Goes by the code, because a driver may bring its own copy of the class. */
export function isConfigError(error: unknown): boolean {
  return errorCode(error) === 'ERR_LCD_CONFIG';
}

export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

/** The message of anything thrown. Some libraries throw plain strings, and a failed `connect` has only a code. */
export function errorMessage(error: unknown): string {
  const message = (error as { message?: unknown } | null | undefined)?.message;
  if (typeof message === 'string' && message !== '') return message;
  if (typeof error === 'string') return error;
  return (
    errorCode(error) ?? (error instanceof Error ? error.name : inspect(error, { breakLength: Infinity }))
  );
}

const FILE_PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: 'it does not exist',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is not a folder',
};

/** Why a file operation failed, without Node's repetition of the call and the path. */
export function fileProblem(error: unknown): string {
  return FILE_PROBLEMS[errorCode(error) ?? ''] ?? errorMessage(error);
}
