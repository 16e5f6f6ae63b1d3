// GPIO through the kernel's v2 interface. OpenWrt and new kernels have no other.
import { closeSync, constants, openSync } from 'node:fs';
import { errorCode, errorMessage } from '../../shared/errors.ts';
import { deviceError } from './device-error.ts';
import {
  BusyLineError,
  CONSUMER,
  type ChipInfo,
  type Gpio,
  type OutputLines,
  findChipBy,
  requireLines,
} from './gpio-chips.ts';
import { loadGpioV1 } from './gpio-v1.ts';
import { type Ioctl, loadIoctl } from './ioctl.ts';
import { FIXED_LAYOUTS, KERNEL_CONSTANTS as K } from './kernel-layouts.ts';

/** How a kernel refuses a request that it does not know. */
const UNKNOWN_REQUEST = ['EINVAL', 'ENOTTY'];

function nameAt(buffer: Buffer, offset: number): string {
  return buffer.toString('utf8', offset, offset + K.GPIO_MAX_NAME_SIZE).replace(/\0.*/s, '');
}

function bitsOf(levels: readonly boolean[]): bigint {
  return levels.reduce((bits, high, index) => (high ? bits | (1n << BigInt(index)) : bits), 0n);
}

function lineRequest(lines: readonly number[], levels: readonly boolean[]): Buffer {
  const layout = FIXED_LAYOUTS.gpio_v2_line_request;
  const request = Buffer.alloc(layout.sizeof);
  lines.forEach((line, index) => request.writeUInt32LE(line, layout.offsets + 4 * index));
  request.writeUInt32LE(lines.length, layout.num_lines);
  request.write(CONSUMER, layout.consumer);
  request.writeUInt32LE(K.GPIO_V2_LINE_FLAG_OUTPUT, layout['config.flags']);
  request.writeUInt32LE(1, layout['config.num_attrs']);
  request.writeUInt32LE(K.GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, layout['config.attrs[0].attr.id']);
  request.writeBigUInt64LE(bitsOf(levels), layout['config.attrs[0].attr.values']);
  request.writeBigUInt64LE(bitsOf(lines.map(() => true)), layout['config.attrs[0].mask']);
  return request;
}

class GpioV2 implements Gpio {
  constructor(private readonly ioctl: Ioctl) {}

  findChip(label: string | RegExp): Promise<string | undefined> {
    return findChipBy(label, (path) => this.withChip(path, (_, info) => info));
  }

  requestOutputs(
    path: string,
    lines: readonly number[],
    levels: readonly boolean[] = [],
  ): Promise<OutputLines> {
    return this.withChip(path, async (fd, info) => {
      requireLines(path, info, lines);
      if (lines.length > K.GPIO_V2_LINES_MAX)
        throw new RangeError(`a request takes ${K.GPIO_V2_LINES_MAX} lines at most, not ${lines.length}`);
      if (!this.speaksV2(fd)) return (await loadGpioV1()).requestOutputs(path, lines, levels);
      const request = lineRequest(lines, levels);
      try {
        this.ioctl(fd, K.GPIO_V2_GET_LINE_IOCTL, request);
      } catch (cause) {
        // Some pin controllers refuse a pin that has another function with EINVAL, not EBUSY.
        for (const line of lines) {
          const holder = this.holderOf(fd, line);
          if (holder !== undefined) throw new BusyLineError(path, line, holder);
        }
        throw new Error(`cannot get line ${lines.join(', ')} of ${path}: ${errorMessage(cause)}`, { cause });
      }
      return this.heldLines(request.readInt32LE(FIXED_LAYOUTS.gpio_v2_line_request.fd), path, lines);
    });
  }

  private speaksV2(fd: number): boolean {
    try {
      this.holderOf(fd, 0);
      return true;
    } catch (error) {
      return !UNKNOWN_REQUEST.includes(errorCode(error) ?? '');
    }
  }

  /** Nothing if the line is free. */
  private holderOf(fd: number, line: number): string | undefined {
    const layout = FIXED_LAYOUTS.gpio_v2_line_info;
    const info = Buffer.alloc(layout.sizeof);
    info.writeUInt32LE(line, layout.offset);
    this.ioctl(fd, K.GPIO_V2_GET_LINEINFO_IOCTL, info);
    return info.readUInt32LE(layout.flags) & K.GPIO_V2_LINE_FLAG_USED
      ? nameAt(info, layout.consumer)
      : undefined;
  }

  /** A request has a descriptor of its own, which outlives the chip's. */
  private heldLines(fd: number, path: string, lines: readonly number[]): OutputLines {
    const layout = FIXED_LAYOUTS.gpio_v2_line_values;
    const values = Buffer.alloc(layout.sizeof);
    values.writeBigUInt64LE(bitsOf(lines.map(() => true)), layout.mask);
    let released = false;
    return {
      set: (levels) => {
        try {
          // The descriptor's number may belong to another file by now.
          if (released) throw new Error('they were released');
          values.writeBigUInt64LE(bitsOf(levels), layout.bits);
          this.ioctl(fd, K.GPIO_V2_LINE_SET_VALUES_IOCTL, values);
          return Promise.resolve();
        } catch (cause) {
          return Promise.reject(
            new Error(`cannot set the lines of ${path}: ${errorMessage(cause)}`, { cause }),
          );
        }
      },
      release() {
        if (!released) closeSync(fd);
        released = true;
        return Promise.resolve();
      },
    };
  }

  private async withChip<T>(path: string, use: (fd: number, info: ChipInfo) => T | Promise<T>): Promise<T> {
    let fd: number;
    try {
      // The last two flags keep a serial port, named by mistake, from holding us up.
      fd = openSync(path, constants.O_RDWR | constants.O_NONBLOCK | constants.O_NOCTTY);
    } catch (cause) {
      throw deviceError(path, cause, 'gpio');
    }
    try {
      return await use(fd, this.chipInfo(fd, path));
    } finally {
      closeSync(fd);
    }
  }

  private chipInfo(fd: number, path: string): ChipInfo {
    const layout = FIXED_LAYOUTS.gpiochip_info;
    const info = Buffer.alloc(layout.sizeof);
    try {
      this.ioctl(fd, K.GPIO_GET_CHIPINFO_IOCTL, info);
    } catch (cause) {
      throw new Error(`${path} is not a GPIO chip`, { cause });
    }
    return { label: nameAt(info, layout.label), lines: info.readUInt32LE(layout.lines) };
  }
}

/** Rejects, saying what to install, if there is no way to reach the kernel. */
export async function loadGpio(): Promise<Gpio> {
  try {
    return new GpioV2(await loadIoctl());
  } catch (error) {
    // koffi has no build for some processors, on which node-gpiod may have been compiled.
    return loadGpioV1().catch(() => {
      throw error;
    });
  }
}
