import { accessSync, constants } from 'node:fs';
import { errorCode, errorMessage, fileProblem } from '../../shared/errors.ts';

/** Why a device would not open. `group` is the one that such devices usually belong to. */
export function deviceError(path: string, cause: unknown, group: string): Error {
  const denied = ['EACCES', 'EPERM'].includes(errorCode(cause) ?? '');
  // Native libraries give only the system's wording, with no code.
  const problem =
    denied || /Permission denied/.test(errorMessage(cause))
      ? `permission denied; restart LCDd as root, or add its user to the device's group (usually ${group})`
      : fileProblem(cause);
  return new Error(`cannot open ${path}: ${problem}`, { cause });
}

/** Whether a device that is open could not be opened again, as the server has given up root since. */
export function isOutOfReach(path: string, access: number = constants.R_OK | constants.W_OK): boolean {
  try {
    accessSync(path, access);
    return false;
  } catch (error) {
    return errorCode(error) === 'EACCES';
  }
}
