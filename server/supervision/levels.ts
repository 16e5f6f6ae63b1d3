import type { Driver } from '../../shared/driver-api.ts';

/** How to read and set a level of a driver. */
export interface LevelCalls {
  get(driver: Driver): number | undefined;
  set(driver: Driver, promille: number): void;
}

const brightness = (backlightOn: boolean): LevelCalls => ({
  get: (driver) => driver.set_brightness && driver.get_brightness?.(backlightOn),
  set: (driver, promille) => driver.set_brightness?.(backlightOn, promille),
});

/** By their labels in the Options menu. `get` gives nothing if the driver cannot do both. */
export const LEVELS: Readonly<Record<string, LevelCalls>> = {
  Contrast: {
    get: (driver) => driver.set_contrast && driver.get_contrast?.(),
    set: (driver, promille) => driver.set_contrast?.(promille),
  },
  'On Brightness': brightness(true),
  'Off Brightness': brightness(false),
};
