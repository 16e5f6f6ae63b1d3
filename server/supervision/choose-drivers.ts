import { errorMessage, isConfigError } from '../../shared/errors.ts';
import { type DriverSearch, type FoundDriver, findDriver } from './find-driver.ts';

export interface ChosenDrivers {
  readonly drivers: readonly FoundDriver[];
  /** Why each of the others cannot be used. */
  readonly failures: readonly string[];
}

export function conflictOf(found: FoundDriver, earlier: readonly FoundDriver[]): string | undefined {
  if (earlier.some(({ name }) => name.toLowerCase() === found.name.toLowerCase())) {
    return `Driver=${found.name} is there twice`;
  }
  const twin = earlier.find(({ module }) => module === found.module && !module.supports_multiple);
  return twin && `${found.name}: its module can run only once, and ${twin.name} uses it`;
}

/** Loads the modules for the `Driver=` lines. No device is opened. */
export async function chooseDrivers(names: readonly string[], search: DriverSearch): Promise<ChosenDrivers> {
  const drivers: FoundDriver[] = [];
  const failures: string[] = [];
  for (const name of names) {
    try {
      const found = await findDriver(name, search);
      const conflict = conflictOf(found, drivers);
      if (conflict === undefined) drivers.push(found);
      else failures.push(conflict);
    } catch (error) {
      failures.push(isConfigError(error) ? errorMessage(error) : `${name}: ${errorMessage(error)}`);
    }
  }
  return { drivers, failures };
}
