// What a driver's section says about the size of its display.
import { parse } from 'node:path';
import type { Size } from '../../shared/config/schema.ts';
import { DEFAULT_CELL } from '../../shared/driver-api.ts';
import type { Geometry } from '../render/painter.ts';
import { isUsableSize } from './driver-instance.ts';
import type { FoundDriver } from './find-driver.ts';

const MODULES_WITH_SIZE_IN_PIXELS = ['glcd', 'imonlcd', 'sed1330', 't6963'];

/** The size to tell clients while the device is missing. */
export function expectedGeometry({ module, config, schema }: FoundDriver): Geometry | undefined {
  const configured = schema.keys['Size']?.type === 'size' ? (config['Size'] as Size | undefined) : undefined;
  try {
    const size = module.expected_size?.(config) ?? configured;
    return size && isUsableSize(size) ? { size, cell: DEFAULT_CELL } : undefined;
  } catch {
    return configured && { size: configured, cell: DEFAULT_CELL };
  }
}

/** Whether the driver has a `Size` key that counts columns and rows. A graphic display's counts pixels. */
export function takesSizeInCells({ origin, filename, module, schema }: FoundDriver): boolean {
  if (origin === 'C module') return !MODULES_WITH_SIZE_IN_PIXELS.includes(parse(filename).name);
  return 'Size' in schema.keys && module.expected_size === undefined;
}
